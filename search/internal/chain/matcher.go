package chain

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A Matcher runs chains on one goroutine.
type Matcher struct {
	// Allowance is the number of bytes that may yet be read. Once it is negative, a failure means nothing.
	Allowance int

	// Furthest is the greatest position that a repeat has come to. No more than [MaxStride] bytes were read
	// from there, or from the start.
	Furthest int

	prog  *nfa.Program // of the whole pattern, for what it says of characters and words
	end   charset.LineEnd
	sides [utf8.RuneSelf]syntax.Side
}

// MaxStride is the most bytes that a chain reads without a repeat.
const MaxStride = (maxItems + 1) * utf8.UTFMax

// tryCost is what it costs to try the rest of a chain, in bytes.
const tryCost = 2

// NewMatcher returns a matcher for the chains in a program.
func NewMatcher(prog *nfa.Program, end charset.LineEnd) *Matcher {
	m := &Matcher{prog: prog, end: end}
	for c := range m.sides {
		m.sides[c] = prog.Side(rune(c))
	}
	m.sides[end.Terminator] = syntax.Edge
	return m
}

// Forward returns the end of the match that starts at pos, or -1.
func (m *Matcher) Forward(c *Chain, text []byte, pos int) int { return m.forward(c.steps, text, pos) }

// Backward returns the earliest start, from floor on, of a match that ends at pos, or -1.
func (m *Matcher) Backward(c *Chain, text []byte, floor, pos int) int {
	return m.backward(c.steps, text, floor, pos)
}

func (m *Matcher) forward(steps []step, text []byte, pos int) int {
	for i := range steps {
		switch s := &steps[i]; s.kind {
		case literal:
			if !hasAt(text, pos, s.text) {
				return -1
			}
			pos += len(s.text)
		case assertion:
			if !m.holds(s.holds, text, pos) {
				return -1
			}
		case single:
			if pos < len(text) && s.class.plain[text[pos]] {
				pos++
				continue
			}
			pos = s.class.after(text, pos)
			if pos < 0 {
				return -1
			}
		case possessive:
			var count int
			pos, count = s.class.skip(text, pos, s.most)
			m.Furthest = max(m.Furthest, pos)
			m.Allowance -= count
			if count < s.least {
				return -1
			}
		case greedy:
			return m.forwardGreedily(s, steps[i+1:], text, pos)
		case lazy:
			return m.forwardLazily(s, steps[i+1:], text, pos)
		}
	}
	return pos
}

func (m *Matcher) forwardGreedily(s *step, rest []step, text []byte, from int) int {
	pos, count := s.class.skip(text, from, s.most)
	m.Furthest = max(m.Furthest, pos)
	m.Allowance -= count
	for ; pos >= from && m.Allowance >= 0; pos-- {
		if s.mayGoOn(text, pos) && m.prog.Encoding.StartsChar(text, pos) {
			m.Allowance -= tryCost
			if end := m.forward(rest, text, pos); end >= 0 {
				return end
			}
		}
	}
	return -1
}

func (m *Matcher) forwardLazily(s *step, rest []step, text []byte, pos int) int {
	for left := s.most; pos >= 0 && m.Allowance >= 0; left-- {
		stop := s.passing.skipPlain(text[:min(pos+left, len(text))], pos)
		left -= stop - pos
		m.Furthest = max(m.Furthest, stop)
		m.Allowance -= stop - pos + tryCost
		if s.mayGoOn(text, stop) {
			if end := m.forward(rest, text, stop); end >= 0 {
				return end
			}
		}
		if left == 0 {
			break
		}
		pos = s.class.after(text, stop)
	}
	return -1
}

// mayGoOn reports whether the steps after s may match at pos, by its first byte.
func (s *step) mayGoOn(text []byte, pos int) bool {
	return s.follows == nil || pos < len(text) && s.follows[text[pos]]
}

func (m *Matcher) backward(steps []step, text []byte, floor, pos int) int {
	for i := range steps {
		switch s := &steps[i]; s.kind {
		case literal:
			pos -= len(s.text)
			if pos < floor || !hasAt(text, pos, s.text) {
				return -1
			}
		case assertion:
			if !m.holds(s.holds, text, pos) {
				return -1
			}
		case single:
			if pos == floor {
				return -1
			}
			if s.class.plain[text[pos-1]] {
				pos--
				continue
			}
			pos = s.class.before(text, pos)
			if pos < 0 {
				return -1
			}
		case possessive:
			var count int
			pos, count = s.class.skipBack(text, floor, pos, s.most)
			m.Allowance -= count
			if count < s.least {
				return -1
			}
		case greedy, lazy:
			return m.backwardGreedily(s, steps[i+1:], text, floor, pos)
		}
	}
	return pos
}

func (m *Matcher) backwardGreedily(s *step, rest []step, text []byte, floor, from int) int {
	pos, count := s.class.skipBack(text, floor, from, s.most)
	m.Allowance -= count
	for ; pos <= from && m.Allowance >= 0; pos++ {
		if (s.follows == nil || pos > floor && s.follows[text[pos-1]]) && m.prog.Encoding.StartsChar(text, pos) {
			m.Allowance -= tryCost
			if start := m.backward(rest, text, floor, pos); start >= 0 {
				return start
			}
		}
	}
	return -1
}

// hasAt compares byte by byte, which for a few is quicker than a call.
func hasAt(text []byte, pos int, s string) bool {
	if len(text)-pos < len(s) {
		return false
	}
	for i := range len(s) {
		if text[pos+i] != s[i] {
			return false
		}
	}
	return true
}

func (m *Matcher) holds(a syntax.Assertion, text []byte, pos int) bool {
	before, after := syntax.Edge, syntax.Edge
	switch {
	case pos == 0:
	case text[pos-1] < utf8.RuneSelf:
		before = m.sides[text[pos-1]]
	default:
		before = m.prog.SideBefore(text[:pos])
	}
	switch {
	case pos == len(text), m.end.Starts(text[pos:]):
	case text[pos] < utf8.RuneSelf:
		after = m.sides[text[pos]]
	default:
		after = m.prog.SideAfter(text[pos:])
	}
	return a.Holds(before, after)
}
