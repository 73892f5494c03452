package dfa

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/table"
)

// maxOvershoot is how far a search may read past its match before its failed
// threads are carried over to the next search.
const maxOvershoot = 64

// A Spanner finds the matches in a line, one after the other. A forward pass
// finds where the next match ends, and a backward pass from there where it
// starts.
//
// The forward pass reads on for as long as a better match is possible. For
// a|a*b in "aaaa…" that is to the end of the line, for every match: quadratic
// time. So after a long overshoot, the threads that led nowhere are carried over
// to the next search, marked as failed. That search overshoots only while it has a
// thread that no earlier search had at that position, which makes the total linear.
type Spanner struct {
	forward machine
	starts  startFinder

	line       *window.Window
	pos        int64  // where the next search starts
	carried    bool   // whether it starts in the state carriedRow, with failed threads
	carriedRow uint32 // a row of forward
	saved      state  // scratch
}

// NewSpanner returns a spanner for a program and its reverse. If ordered, it
// finds the match that the pattern prefers, and otherwise the longest.
func NewSpanner(forward, reverse *Automaton, ordered bool) *Spanner {
	s := new(Spanner)
	s.forward.init(forward, leftmost(ordered))
	s.starts.init(reverse, lineSource{s})
	return s
}

// Reset begins with a new line, at the given position.
func (s *Spanner) Reset(line *window.Window, from int64) {
	s.line = line
	s.pos = from
	s.carried = false
}

// Next returns the next match that is not empty, or start == end.
func (s *Spanner) Next() (start, end int64) {
	for s.pos < s.line.Len() && s.line.Err() == nil {
		from := s.pos
		end = s.findEnd()
		if end < 0 {
			break
		}
		if end > from {
			start = s.starts.ofMatch(from, end)
			if start < end {
				return start, end
			}
			continue // the search from there will meet the same empty match
		}
		s.skipChar()
	}
	return 0, 0
}

// findEnd returns the end of the first match from s.pos on, or -1, and moves there.
func (s *Spanner) findEnd() int64 {
	m := &s.forward
	from := s.pos
	row := s.carriedRow
	if s.carried {
		carried := m.stateAt(row)
		s.saved.header = carried.header
		s.saved.threads = append(s.saved.threads[:0], carried.threads...)
	} else {
		row = m.start(m.prog.SideBefore(s.line.Before(from, utf8.UTFMax)), false)
	}
	_, end, stopped := s.run(row, from, s.line.Len()+1)
	if end < 0 {
		return -1
	}
	s.pos = end
	if !s.carried && stopped-end <= maxOvershoot {
		return end
	}

	// Run again, up to the end of the match: the threads alive there are known to fail.
	if s.carried {
		row = m.intern(&s.saved)
	} else {
		row = m.start(m.prog.SideBefore(s.line.Before(from, utf8.UTFMax)), false)
	}
	row, _, _ = s.run(row, from, end)
	st := m.load(row)
	m.stepper.follow(st, m.prog.SideAfter(s.line.From(end, utf8.UTFMax)))
	s.carryOver(st)
	return end
}

// carryOver makes the threads of st the failed threads of the next search.
func (s *Spanner) carryOver(st *state) {
	st.markFailed()
	s.carried = st.failed > 0
	if s.carried {
		s.carriedRow = s.forward.intern(st)
	}
}

// skipChar moves past an empty match.
func (s *Spanner) skipChar() {
	text := s.line.From(s.pos, utf8.UTFMax)
	if len(text) == 0 {
		return
	}
	r, size := s.forward.prog.Encoding.Decode(text)
	s.pos += int64(size)
	if s.carried {
		st := s.forward.load(s.carriedRow)
		st.searching = false
		s.forward.stepper.step(st, r)
		s.carryOver(st)
	}
}

// run steps forward from pos until no match is possible or limit is reached.
// The line's end counts as a step. It returns the last state, the end of the
// last match or -1, and where it stopped.
func (s *Spanner) run(row uint32, pos, limit int64) (_ uint32, end, stopped int64) {
	m := &s.forward
	end = -1
	for pos < limit {
		text := s.line.From(pos, utf8.UTFMax)
		if len(text) == 0 {
			if has(m.next(row, m.endColumn()), matchFlag) {
				end = pos
			}
			break
		}
		// Fast path: an ASCII byte whose entry has no flag needs only a table look-up.
		n := 0
		for plain := text[:min(int64(len(text)), limit-pos)]; n < len(plain) && plain[n] < utf8.RuneSelf; n++ {
			entry := m.Next[row+uint32(m.Class[plain[n]])]
			if entry >= table.Stop {
				break
			}
			row = entry
		}
		if n > 0 {
			pos += int64(n)
			continue
		}
		_, size := m.prog.Encoding.Decode(text)
		entry := m.nextChar(row, text[:size])
		if has(entry, matchFlag) {
			end = pos
		}
		row = entry & rowMask
		pos += int64(size)
		if has(entry, deadFlag) {
			break
		}
	}
	return row, end, pos
}

// A lineSource is a [source] for the spanner's line.
type lineSource struct{ spanner *Spanner }

func (l lineSource) From(pos int64) []byte { return l.spanner.line.From(pos, utf8.UTFMax) }

func (l lineSource) Before(pos int64) []byte { return l.spanner.line.Before(pos, utf8.UTFMax) }

// nextChar steps over one whole character, and returns the last entry with the
// flags of all. A character's bytes are fed first to last, even in a backward search.
func (m *machine) nextChar(row uint32, char []byte) (entry uint32) {
	var flags uint32
	for _, c := range char {
		entry = m.next(row, uint32(m.Class[c]))
		row = entry & rowMask
		flags |= entry &^ rowMask
	}
	if len(char) == 1 && char[0] >= utf8.RuneSelf && m.prog.Encoding == charset.UTF8 {
		entry = m.next(row, m.flushColumn())
	}
	return entry | flags
}
