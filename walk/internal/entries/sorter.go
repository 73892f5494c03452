package entries

import (
	"encoding/binary"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/hugepage"
)

// A key has keyBytes of a name in its high bits, and the offset of that entry in the others.
// Comparing such numbers is several times as fast as comparing names.
const (
	keyBytes   = 5
	offsetBits = 64 - 8*keyBytes
	offsetMask = 1<<offsetBits - 1
)

// A Sorter sorts one run after another. It keeps its buffers for the next.
type Sorter struct {
	run     List
	keys    []uint64
	scratch List
}

// Sorted returns a new list with the entries of a run that are not dropped, in order.
func (s *Sorter) Sorted(run List) List {
	size := s.sortKeys(run)
	// The list is small, but the heap grows by it and by its directory. Huge pages for that save 4% of listing a tree.
	return s.appendInOrder(hugepage.Make[byte](size)[:0])
}

// Sort is like Sorted, but reuses the memory of the run. That changes its names.
func (s *Sorter) Sort(run List) List {
	s.scratch = append(s.scratch[:0], run...)
	s.sortKeys(s.scratch)
	return s.appendInOrder(run[:0])
}

// sortKeys returns the size of the entries that it has made keys for.
func (s *Sorter) sortKeys(run List) (size int) {
	s.run = run
	keys := s.keys[:0]
	for rest := run; len(rest) > 0; {
		offset := uint64(len(run) - len(rest))
		var e Entry
		e, rest = rest.Cut()
		if e.Verdict() != Dropped {
			keys = append(keys, keyOf(e[headerSize:])|offset)
			size += len(e)
		}
	}
	s.keys = keys
	s.sort(keys, keyBytes)
	return size
}

// sort sorts keys that are made from the bytes of the names before the given offset.
func (s *Sorter) sort(keys []uint64, offset int) {
	slices.Sort(keys)
	for len(keys) > 1 {
		part, same := keys[0]>>offsetBits, 1
		for same < len(keys) && keys[same]>>offsetBits == part {
			same++
		}
		if ended := byte(part) == 0; same > 1 && !ended {
			for i, key := range keys[:same] {
				keys[i] = keyOf(s.entryOf(key)[headerSize+offset:]) | key&offsetMask
			}
			s.sort(keys[:same], offset+keyBytes)
		}
		keys = keys[same:]
	}
}

func (s *Sorter) appendInOrder(list List) List {
	for _, key := range s.keys {
		list = append(list, s.entryOf(key)...)
	}
	return list
}

func (s *Sorter) entryOf(key uint64) Entry {
	e, _ := s.run[key&offsetMask:].Cut()
	return e
}

// keyOf returns the high bits of a key: the first bytes of text, with zeros for those that it lacks.
func keyOf(text []byte) (key uint64) {
	if len(text) >= keyBytes {
		return uint64(binary.BigEndian.Uint32(text))<<32 | uint64(text[4])<<24
	}
	for i, c := range text {
		key |= uint64(c) << (56 - 8*i)
	}
	return key
}
