package dfa

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A table entry is the row of the next state, with any of these flags. Each
// includes table.Stop.
const (
	matchFlag = table.Stop | 1<<30 // a match has ended: before the last character, or for anyMatch, by now
	deadFlag  = table.Stop | 1<<29 // no further match can be found in this line
	rowMask   = 1<<29 - 1
	unknown   = ^uint32(0) // not worked out yet
)

func has(entry, flag uint32) bool { return entry&flag == flag }

// A machine is one search's table, and the means to extend it.
type machine struct {
	*Automaton
	cache
	stepper stepper
	work    state // scratch
}

func (m *machine) init(a *Automaton, g goal) {
	m.Automaton = a
	m.stepper = stepper{prog: a.prog, goal: g, seen: make([]uint32, len(a.prog.Insts))}
	m.cache.init(a)
}

// start returns the state in which a search begins after the given side. An
// anchored search finds only the matches that start there.
func (m *machine) start(before syntax.Side, anchored bool) uint32 {
	if m.starts[before] == unknown {
		s := state{header: header{before: before, searching: !anchored}}
		if anchored {
			s.threads = []int32{m.prog.Start}
		}
		row := m.intern(&s)
		m.starts[before] = row
	}
	return m.starts[before]
}

// load copies a state into m.work.
func (m *machine) load(row uint32) *state {
	s := m.stateAt(row)
	m.work.header = s.header
	m.work.threads = append(m.work.threads[:0], s.threads...)
	return &m.work
}

// next returns the table's entry for a row and a column. Rows from before the
// call are no longer valid after it, as the cache may have been emptied.
func (m *machine) next(row, column uint32) uint32 {
	if entry := m.Next[row+column]; entry != unknown {
		return entry
	}
	return m.extend(row, column)
}

func (m *machine) extend(row, column uint32) uint32 {
	generation := m.generation
	entry := m.transition(m.load(row), column)
	if m.generation == generation {
		m.Next[row+column] = entry
	}
	return entry
}

func (m *machine) transition(s *state, column uint32) (entry uint32) {
	var matched bool
	switch column {
	case m.flushColumn():
		matched = m.flushPartial(s)
	case m.endColumn():
		if m.isPendingCR(s.partial[:s.partialLen]) {
			s.partialLen = 0
		}
		if m.flushPartial(s) || m.stepper.follow(s, syntax.Edge) {
			return matchFlag
		}
		if m.stepper.goal == anyMatch {
			return m.start(syntax.Edge, false) // on with the next line
		}
		return deadFlag
	default:
		matched = m.takeByte(s, m.firstByte[column])
	}
	if m.stepper.goal == anyMatch {
		// Report the match now, not a character later: a live stream may send no more.
		if matched || slices.ContainsFunc(s.threads, func(pc int32) bool { return m.accepts[pc] }) {
			return matchFlag
		}
	}
	entry = m.intern(s)
	if matched {
		entry |= matchFlag
	}
	if !s.alive() {
		entry |= deadFlag
	}
	return entry
}

// takeByte adds c to the bytes of s that are not yet a character, and steps over
// each character that they now make.
func (m *machine) takeByte(s *state, c byte) (matched bool) {
	var buf [utf8.UTFMax]byte
	text := append(buf[:0], s.partial[:s.partialLen]...)
	text = append(text, c)
	for len(text) > 0 && !m.isPendingCR(text) && (m.prog.Encoding == charset.Bytes || utf8.FullRune(text)) {
		r, size := m.prog.Encoding.Decode(text)
		matched = m.stepper.step(s, r) || matched
		text = text[size:]
	}
	clear(s.partial[:])
	s.partialLen = uint8(copy(s.partial[:], text))
	return matched
}

// isPendingCR reports whether text is a CR that may yet turn out to be part of the
// line's end. It is kept in partial, like the first byte of a longer character.
func (m *machine) isPendingCR(text []byte) bool {
	return m.end.CRLF && m.stepper.goal == anyMatch && string(text) == "\r"
}

// flushPartial steps over the bytes of an unfinished character as stray bytes.
func (m *machine) flushPartial(s *state) (matched bool) {
	for _, c := range s.partial[:s.partialLen] {
		matched = m.stepper.step(s, charset.Stray(c)) || matched
	}
	clear(s.partial[:])
	s.partialLen = 0
	return matched
}
