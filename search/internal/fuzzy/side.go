package fuzzy

import "slices"

// A side counts the edits in what lies on one side of a piece, by Ukkonen's method. Diagonal d of
// the table of edit distances has the cells in which the text is d characters longer than the string. For each
// number of edits, it is enough to know how far along each diagonal that many get.
type side struct {
	furthest []int // for each diagonal, in characters of the string
	found    []alignment
}

// An alignment says that so many characters of the text match with so many edits.
type alignment struct{ chars, edits int }

// A direction is that in which a side is read, away from the piece.
type direction bool

const (
	forwards  direction = false
	backwards direction = true
)

// unreached is below any number of characters, even with one added.
const unreached = -2

// align returns each way in which all of part matches the near end of text, those with fewer edits
// first. The result is valid until the next call.
func (s *side) align(part, text []symbol, dir direction, most int) []alignment {
	middle := most + 1
	s.found = s.found[:0]
	s.furthest = slices.Grow(s.furthest[:0], 2*middle+1)[:2*middle+1]
	for i := range s.furthest {
		s.furthest[i] = unreached
	}
	s.furthest[middle] = -1
	for edits := range most + 1 {
		below := unreached // what the diagonal below had with one edit fewer
		for d := -edits; d <= edits; d++ {
			before := s.furthest[middle+d]
			n := min(max(before+1, below, s.furthest[middle+d+1]+1), len(part), len(text)-d) // replace, insert, delete
			below = before
			if n < 0 || n+d < 0 || before == len(part) {
				continue
			}
			n = dir.skipEqual(part, text, n, d)
			s.furthest[middle+d] = n
			if n == len(part) {
				s.found = append(s.found, alignment{chars: n + d, edits: edits})
			}
		}
	}
	return s.found
}

// skipEqual goes along diagonal d from the nth character of part, and returns where the two differ.
func (dir direction) skipEqual(part, text []symbol, n, d int) int {
	limit := min(len(part), len(text)-d)
	if dir == forwards {
		for n < limit && part[n] == text[n+d] {
			n++
		}
		return n
	}
	for n < limit && part[len(part)-1-n] == text[len(text)-1-n-d] {
		n++
	}
	return n
}
