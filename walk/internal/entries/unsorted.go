package entries

import (
	"io/fs"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

const (
	// runSize is about the most bytes of entries that are sorted at once. A larger directory has several runs.
	runSize = 256 << 10

	// MaxInHeap is the size above which runs are kept outside the heap, where they would let as much garbage pile up.
	MaxInHeap = 2 << 20
)

// Unsorted collects the entries of one directory after another.
type Unsorted struct {
	full []List
	last List // whose memory is used again for the next directory
	size int
	lent lentMemory
}

// Add adds an entry. Its name has no NUL.
func (u *Unsorted) Add(name []byte, kind fs.FileMode) {
	if len(u.last) >= runSize {
		u.endRun()
	}
	u.last = u.last.Append(name, kind)
	u.size += headerSize + len(name)
}

func (u *Unsorted) endRun() {
	if u.size > MaxInHeap {
		u.full = append(u.full, u.lent.copyOf(u.last))
	} else {
		u.full = append(u.full, slices.Clone(u.last))
	}
	u.last = u.last[:0]
}

// Size returns the number of bytes that the entries take.
func (u *Unsorted) Size() int { return u.size }

// Runs returns the entries in parts that a [Sorter] takes. They are valid until Reset.
func (u *Unsorted) Runs() (full []List, last List) { return u.full, u.last }

// Has reports whether an entry has the given name.
func (u *Unsorted) Has(name string) bool {
	return u.last.has(name) || slices.ContainsFunc(u.full, func(run List) bool { return run.has(name) })
}

// Merge gives the full runs to a new merger, and forgets all entries. The runs must have been sorted in place.
func (u *Unsorted) Merge() *Merger {
	m := &Merger{lent: u.lent}
	for _, run := range u.full {
		m.Add(run)
	}
	u.lent = nil
	u.Reset()
	return m
}

// Reset forgets all entries.
func (u *Unsorted) Reset() {
	u.lent.free()
	*u = Unsorted{last: u.last[:0]}
}

// lentMemory is buffers outside the heap.
type lentMemory [][]byte

func (m *lentMemory) copyOf(run List) List {
	last := len(*m) - 1
	if last < 0 || cap((*m)[last])-len((*m)[last]) < len(run) {
		*m = append(*m, longbuf.Grow(nil, longbuf.Short+len(run)))
		last++
	}
	start := len((*m)[last])
	(*m)[last] = append((*m)[last], run...)
	return slices.Clip((*m)[last][start:])
}

func (m *lentMemory) free() {
	for _, buffer := range *m {
		longbuf.Free(buffer)
	}
	*m = nil
}
