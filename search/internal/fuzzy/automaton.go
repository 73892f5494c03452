// Package fuzzy finds strings in a text that may differ from them by some edits. An edit inserts,
// deletes or replaces one character.
//
// It is Wu and Manber's automaton. A state has a row of bits for each number of edits, from none
// to the most that are allowed. Bit i of row d tells that the first i characters of a string match
// the text up to here with at most d edits. After "xcot", the rows for "cat" are:
//
//	           c  a  t
//	row 0   1  0  0  0
//	row 1   1  1  0  1    "c" by deleting or replacing it, and "cat" by replacing the a
//
// All strings lie side by side in the rows, so a character costs a few operations for each 64
// bits of each row. The rows are all that is kept of the text, so a search can stop at any byte.
//
// That cost grows with the number of strings, so many of them make a [List] instead.
package fuzzy

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
)

// A row is some words of bits.
type row []uint64

func (r row) set(bit int) { r[bit/64] |= 1 << (bit % 64) }

// An Automaton is what all searches for some strings share. It is immutable.
type Automaton struct {
	bounds  strset.Bounds
	edits   int
	words   int // in a row
	longest int // the most characters in a match

	// The bits of the places where the strings have each character.
	ascii  []uint64 // a row for each
	others map[rune]row
	none   row

	inner row      // all bits but the first of each string
	final row      // the last of each string
	start []uint64 // the rows where a match may start: up to d characters are deleted in row d
}

// New returns the automaton for strings that each have more characters than there may be edits.
func New(list []string, edits int, fold charset.Fold, bounds strset.Bounds) *Automaton {
	a := &Automaton{bounds: bounds, edits: edits, others: make(map[rune]row)}
	strings := make([][]rune, len(list))
	bits := 0
	for i, s := range list {
		strings[i] = slices.Collect(bounds.Encoding.Chars(s))
		bits += len(strings[i]) + 1
		a.longest = max(a.longest, len(strings[i])+edits)
	}
	a.words = bits/64 + 1
	a.ascii = make([]uint64, utf8.RuneSelf*a.words)
	a.none = make(row, a.words)
	a.inner = make(row, a.words)
	a.final = make(row, a.words)
	a.start = make([]uint64, (edits+1)*a.words)
	first := 0
	for _, chars := range strings {
		a.add(chars, first, fold)
		first += len(chars) + 1
	}
	return a
}

// add gives a string the bits from first on.
func (a *Automaton) add(chars []rune, first int, fold charset.Fold) {
	for i, char := range chars {
		a.inner.set(first + i + 1)
		for _, r := range fold.Variants(nil, char) {
			if r >= utf8.RuneSelf && a.others[r] == nil {
				a.others[r] = make(row, a.words)
			}
			a.places(r).set(first + i + 1)
		}
	}
	a.final.set(first + len(chars))
	for d := range a.edits + 1 {
		for deleted := range d + 1 {
			row(a.start[d*a.words:]).set(first + deleted)
		}
	}
}

// Reach returns the most bytes in a match.
func (a *Automaton) Reach() int {
	if a.bounds.Encoding == charset.Bytes {
		return a.longest
	}
	return a.longest * utf8.UTFMax
}

func (a *Automaton) places(r rune) row {
	if r < utf8.RuneSelf {
		return a.ascii[int(r)*a.words:][:a.words]
	}
	if places := a.others[r]; places != nil {
		return places
	}
	return a.none
}

// isEdge reports whether a match may end before a character, and start after it.
func isEdge(bounds *strset.Bounds, r rune) bool { return !bounds.Line && !bounds.NotWord.Has(r) }

// A state has the rows, one after the other.
type state struct {
	*Automaton
	rows, before []uint64
}

func (a *Automaton) newState() state {
	return state{Automaton: a, rows: slices.Clone(a.start), before: make([]uint64, len(a.start))}
}

// restart leaves only a match that starts here.
func (s *state) restart() { copy(s.rows, s.start) }

// alsoStart adds a match that starts here.
func (s *state) alsoStart() {
	for i, bits := range s.start {
		s.rows[i] |= bits
	}
}

// step moves over a character, and reports whether any match is still possible.
func (s *state) step(r rune) (alive bool) {
	s.rows, s.before = s.before, s.rows
	places := s.places(r)
	var all uint64
	for at := 0; at < len(s.rows); at += s.words {
		var sameCarry, editedCarry uint64
		for w, bits := range places {
			same := s.before[at+w]
			next := (same<<1 | sameCarry) & bits
			sameCarry = same >> 63
			if at > 0 {
				inserted := s.before[at-s.words+w]
				edited := inserted | s.rows[at-s.words+w] // replaced or deleted, once it is shifted
				next |= inserted | (edited<<1|editedCarry)&s.inner[w]
				editedCarry = edited >> 63
			}
			s.rows[at+w] = next
			all |= next
		}
	}
	return all != 0
}

// matchesWith reports whether a match with at most so many edits ends here.
func (s *state) matchesWith(edits int) bool {
	for w, bits := range s.final {
		if s.rows[edits*s.words+w]&bits != 0 {
			return true
		}
	}
	return false
}

func (s *state) matches() bool { return s.matchesWith(s.edits) }
