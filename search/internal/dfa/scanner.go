package dfa

import (
	"bytes"

	"github.com/sgrep/sgrep/search/internal/syntax"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A Scanner finds the lines that match, in a text that comes in pieces.
type Scanner struct {
	machine
	row  uint32 // the state between two pieces
	dead bool   // whether the current line can no longer match
}

// NewScanner returns a scanner that is at the start of a line.
func (a *Automaton) NewScanner() *Scanner {
	s := new(Scanner)
	s.init(a, anyMatch)
	s.Reset()
	return s
}

// Reset puts the scanner at the start of a line.
func (s *Scanner) Reset() {
	s.row = s.start(syntax.Edge, false)
	s.dead = false
}

// Shrink starts on a new cache if the current one is large, and keeps the scanner's state.
func (s *Scanner) Shrink() {
	const small = 8 << 10
	if s.size() > small || s.generation > 1 {
		state := s.load(s.row)
		s.cache = cache{}
		s.cache.init(s.Automaton)
		s.row = s.intern(state)
	}
}

// Scan reads on until a byte settles that its line matches, and returns that
// byte's index, after which the scanner needs a Reset. It returns -1 if no byte
// of text does.
func (s *Scanner) Scan(text []byte) int {
	for i := 0; i < len(text); i++ {
		if s.dead {
			rest := bytes.IndexByte(text[i:], s.end.Terminator)
			if rest < 0 {
				break
			}
			i += rest
			s.Reset()
			continue
		}
		var n int
		s.row, n = s.Run(s.row, text[i:])
		i += n
		if i == len(text) {
			break
		}
		entry := s.next(s.row, uint32(s.Class[text[i]]))
		if has(entry, matchFlag) {
			return i
		}
		s.row = entry & rowMask
		s.dead = has(entry, deadFlag)
	}
	return -1
}

// IsIdle reports whether no match is under way, and one may yet start in this line.
func (s *Scanner) IsIdle() bool {
	st := s.stateAt(s.row)
	return !s.dead && len(st.threads) == 0 && st.partialLen == 0
}

// Start implements [table.Automaton]. The scanner must be at the start of a line.
func (s *Scanner) Start() (*table.Table, uint32) { return &s.Table, s.row }

// Accepts implements [table.Automaton].
func (s *Scanner) Accepts(entry uint32) bool { return entry == matchFlag }

// manyStates is the number of states from which working them out takes longer than a search
// of some megabytes.
const manyStates = 2048

// HasManyStates reports whether the text has led to so many states that another engine is quicker.
func (s *Scanner) HasManyStates() bool { return len(s.states) >= manyStates || s.generation > 1 }
