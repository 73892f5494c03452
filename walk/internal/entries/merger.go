package entries

import (
	"slices"
	"strings"
)

const (
	// mergeSize is how many bytes of several runs are merged at a time.
	mergeSize = 64 << 10

	// usualEntry is the most bytes that an entry takes on the usual file systems.
	usualEntry = headerSize + 255
)

// A Merger gives the entries of several sorted runs in order. A nil Merger is empty.
type Merger struct {
	runs []List     // none empty; the one that is needed next is last, where it is cheapest to remove
	lent lentMemory // that some of them lie in
}

// Add adds a sorted run.
func (m *Merger) Add(run List) {
	if len(run) > 0 {
		at, _ := slices.BinarySearchFunc(m.runs, run, byFirstNameReversed)
		m.runs = slices.Insert(m.runs, at, run)
	}
}

func byFirstNameReversed(a, b List) int {
	firstA, _ := a.Cut()
	firstB, _ := b.Cut()
	return strings.Compare(firstB.Name(), firstA.Name())
}

// Empty reports whether no entries are left.
func (m *Merger) Empty() bool { return m == nil || len(m.runs) == 0 }

// Take removes some of the first entries, and returns a copy of them.
func (m *Merger) Take() List {
	merged := make(List, 0, mergeSize)
	for len(m.runs) > 0 && len(merged) < mergeSize-usualEntry {
		last := len(m.runs) - 1
		first, rest := m.runs[last].Cut()
		m.runs = slices.Delete(m.runs, last, last+1)
		m.Add(rest)
		merged = append(merged, first...)
	}
	return merged
}

// Close forgets the entries that are left. It must be called if the directory has more than [MaxInHeap] bytes of them.
func (m *Merger) Close() {
	if m != nil {
		m.runs = nil
		m.lent.free()
	}
}
