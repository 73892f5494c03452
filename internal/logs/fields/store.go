package fields

import (
	"slices"

	"github.com/sgrep/sgrep/internal/budget"
)

// maxStored is about how much memory a store takes.
const maxStored = budget.Parsed

// A Store keeps the values of some lines, so that a later stage need not parse them again. Each
// line has the same number of values.
type Store struct {
	offsets []int64 // of the lines, rising
	values  []storedValue
	text    []byte
	next    int // the line after the one that was last asked for
}

type storedValue struct {
	end  int32 // of its text
	kind Kind
}

// Clear forgets all lines.
func (s *Store) Clear() { *s = Store{offsets: s.offsets[:0], values: s.values[:0], text: s.text[:0]} }

// Put copies the values of the line at an offset, if there is room.
func (s *Store) Put(offset int64, values []Value) {
	size := len(s.text) + 8*(len(s.values)+len(s.offsets))
	for i := range values {
		size += len(values[i].raw)
	}
	if size > maxStored {
		return
	}
	s.offsets = append(s.offsets, offset)
	for i := range values {
		s.text = values[i].AppendText(s.text)
		s.values = append(s.values, storedValue{int32(len(s.text)), values[i].Kind})
	}
}

// Get fills in the values of the line at an offset, if it has them. A nil store has none.
func (s *Store) Get(offset int64, values []Value) (found bool) {
	if s == nil {
		return false
	}
	line := s.next
	if line == len(s.offsets) || s.offsets[line] != offset {
		line, found = slices.BinarySearch(s.offsets, offset)
		if !found {
			return false
		}
	}
	s.next = line + 1
	start := int32(0)
	if line > 0 {
		start = s.values[line*len(values)-1].end
	}
	for i, v := range s.values[line*len(values):][:len(values)] {
		values[i] = Plain(v.kind, s.text[start:v.end])
		start = v.end
	}
	return true
}
