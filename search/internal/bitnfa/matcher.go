package bitnfa

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// cacheSize is the number of characters beyond ASCII that a matcher remembers. The letters of
// an alphabet have different places in it.
const cacheSize = 256

// A Matcher tells whether lines match.
type Matcher struct {
	*Automaton
	cache [cacheSize]struct {
		r rune // zero for none
		char
	}
}

// NewMatcher returns a matcher for one goroutine.
func (a *Automaton) NewMatcher() *Matcher { return &Matcher{Automaton: a} }

// Matches reports whether a line, given without its end, has a match.
func (m *Matcher) Matches(line []byte) bool {
	state, before := uint64(0), syntax.Edge
	for pos := 0; pos < len(line); {
		c, size := m.decode(line[pos:])
		moves := &m.moves[before][c.side]
		if state&moves.accept != 0 || moves.empty {
			return true
		}
		state = moves.follow(state) & c.positions
		before = c.side
		pos += size
		if m.plain && pos < len(line) {
			state, pos = m.runPlain(state, line, pos)
			before = m.prog.SideBefore(line[:pos])
		}
	}
	last := &m.moves[before][syntax.Edge]
	return state&last.accept != 0 || last.empty
}

// runPlain steps on from a position inside a line, for a program whose moves are the same
// everywhere inside. It stops at the end, or where the program may have matched.
func (m *Matcher) runPlain(state uint64, line []byte, pos int) (uint64, int) {
	moves := &m.moves[syntax.Other][syntax.Other]
	if moves.empty {
		return state, pos
	}
	for pos < len(line) && state&moves.accept == 0 {
		if c := line[pos]; c < utf8.RuneSelf {
			state = moves.follow(state) & m.ascii[c].positions
			pos++
			continue
		}
		r, ok := charset.DecodeTwoBytes(line[pos:])
		if cached := &m.cache[r%cacheSize]; ok && cached.r == rune(r) && m.prog.Encoding == charset.UTF8 {
			state = moves.follow(state) & cached.positions
			pos += 2
			continue
		}
		c, size := m.decode(line[pos:])
		state = moves.follow(state) & c.positions
		pos += size
	}
	return state, pos
}

// follow returns the positions that may take the next character.
func (m *moves) follow(state uint64) uint64 {
	next := m.start | state<<1&m.chain | state&m.loop
	for _, j := range m.jumps {
		to := j.to
		if state&j.from == 0 {
			to = 0
		}
		next |= to
	}
	return next
}

func (m *Matcher) decode(text []byte) (c char, size int) {
	if text[0] < utf8.RuneSelf {
		return m.ascii[text[0]], 1
	}
	r, size := m.prog.Encoding.Decode(text)
	cached := &m.cache[r%cacheSize]
	if cached.r != r {
		cached.r = r
		cached.char = m.charOf(r)
	}
	return cached.char, size
}
