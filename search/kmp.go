package search

import (
	"bytes"
	"iter"

	"github.com/sgrep/sgrep/search/internal/skip"
)

// automatonStates is the number of states that get a row in the automaton: as
// many as a byte can name. Longer partial matches are rare, and follow borders.
const automatonStates = 255

// KMP is the Knuth-Morris-Pratt [Finder]. It reads each byte of the text once
// and never goes back, so it can also search a text that comes in pieces: see
// [KMP.Stream].
//
// Its state is one integer, the length of the longest prefix of the pattern
// that the text read so far ends with. When the next byte does not extend that
// prefix, the next candidate is the prefix's longest border, then the border's
// border, and so on. The state rises by at most one for each byte and falls
// with every retry, so n bytes take at most 2n comparisons.
//
// In state 0 there is no partial match, and a vector scan skips to the next place
// where the pattern may start.
type KMP struct {
	pattern []byte

	// border is [Borders] of the pattern.
	border []int

	// automaton[j][c] is the state that follows state j on the byte c: the
	// whole chain of retries, worked out beforehand for each byte that could
	// mismatch. For "abac":
	//
	//	state  0 1 2 3 4
	//	    a  1 1 3 1 1
	//	    b  0 2 0 2 0
	//	    c  0 0 0 4 0
	automaton [][256]uint8

	scan skip.Scan
}

// Borders returns the border function of pattern. A border of a string is a
// shorter string that is both its prefix and its suffix; entry j is the length
// of the longest border of pattern[:j+1]. For "abacab" that is 0 0 1 0 1 2.
func Borders(pattern []byte) []int {
	border := make([]int, len(pattern))
	for j := 1; j < len(pattern); j++ {
		k := border[j-1]
		for k > 0 && pattern[k] != pattern[j] {
			k = border[k-1]
		}
		if pattern[k] == pattern[j] {
			k++
		}
		border[j] = k
	}
	return border
}

// NewKMP returns a finder for pattern.
func NewKMP(pattern []byte) *KMP {
	f := &KMP{
		pattern:   bytes.Clone(pattern),
		border:    Borders(pattern),
		automaton: make([][256]uint8, min(len(pattern)+1, automatonStates)),
	}
	for j := range f.automaton {
		if j > 0 {
			f.automaton[j] = f.automaton[f.border[j-1]] // a mismatch acts as at the border
		}
		if j < len(pattern) {
			f.automaton[j][pattern[j]] = uint8(j + 1)
		}
	}
	if len(pattern) > 0 {
		f.scan = skip.ForString(pattern)
	}
	return f
}

func (f *KMP) describe() Engine {
	return Engine{
		Name:   "KMP",
		Reason: "it never goes back in the text, so one integer carries it from read to read",
		Skip:   f.scan.String(),
		Cost:   "O(n): at most 2n comparisons",
	}
}

// step returns the state that follows state j on the byte c.
func (f *KMP) step(j int, c byte) int {
	for ; j >= len(f.automaton); j = f.border[j-1] {
		if j < len(f.pattern) && f.pattern[j] == c {
			return j + 1
		}
	}
	return int(f.automaton[j][c])
}

// advance runs from the given state over text until an occurrence of the
// non-empty pattern ends. It returns the new state, which is len(f.pattern) if
// one did, and the number of bytes read.
func (f *KMP) advance(state int, text []byte) (_, n int) {
	var throttle skip.Throttle
	for n < len(text) {
		if n >= throttle.Resume && state == 0 {
			n = throttle.Next(&f.scan, text, n)
			if n == len(text) {
				break
			}
		}
		state = f.step(state, text[n])
		n++
		if state == len(f.pattern) {
			break
		}
	}
	return state, n
}

// Index implements [Finder].
func (f *KMP) Index(text []byte) int { return first(f.All(text)) }

// All implements [Finder].
func (f *KMP) All(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { f.search(text, yield) }
}

func (f *KMP) search(text []byte, yield func(int) bool) {
	if len(f.pattern) == 0 {
		everyOffset(text, yield)
		return
	}
	for state, end := 0, 0; end < len(text); {
		var n int
		state, n = f.advance(state, text[end:])
		end += n
		if state == len(f.pattern) && !yield(end-state) {
			return
		}
	}
}

// Stream starts a search of a text that comes in pieces.
func (f *KMP) Stream() *KMPStream { return &KMPStream{finder: f} }

// A KMPStream is a search in progress. It keeps no byte of the text.
type KMPStream struct {
	finder *KMP
	state  int
	read   int64 // the number of bytes fed
	begun  bool  // whether Feed has been called
}

// Feed reads the next piece of the text, which may have any size. It appends to
// offsets the start of every occurrence that this piece completes, counted from
// the start of the whole text, and returns the extended slice.
func (s *KMPStream) Feed(offsets []int64, piece []byte) []int64 {
	m := len(s.finder.pattern)
	if m == 0 && !s.begun {
		offsets = append(offsets, 0)
	}
	s.begun = true
	for len(piece) > 0 {
		n := 1
		if m > 0 {
			s.state, n = s.finder.advance(s.state, piece)
		}
		s.read += int64(n)
		piece = piece[n:]
		if s.state == m {
			offsets = append(offsets, s.read-int64(m))
		}
	}
	return offsets
}
