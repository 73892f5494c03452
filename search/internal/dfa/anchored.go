package dfa

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
	"github.com/sgrep/sgrep/search/internal/table"
)

// An Anchored finds the match that starts at a given position of a line that is in memory. That
// takes one pass and few states, but a caller that tries position after position may take
// quadratic time, which a [Spanner] never does.
type Anchored struct {
	machine
	sides [utf8.RuneSelf]syntax.Side
}

// NewAnchored returns such a matcher. If ordered, it finds the match that the pattern prefers,
// and otherwise the longest.
func (a *Automaton) NewAnchored(ordered bool) *Anchored {
	m := new(Anchored)
	m.init(a, leftmost(ordered))
	for c := range m.sides {
		m.sides[c] = a.prog.Side(rune(c))
	}
	m.sides[a.end.Terminator] = syntax.Edge
	return m
}

// NewSmallAnchored is NewAnchored for a part of a pattern, which gets a smaller cache.
func (a *Automaton) NewSmallAnchored(ordered bool) *Anchored {
	m := a.NewAnchored(ordered)
	m.limit /= 4
	return m
}

// Match returns the end of the match at pos or -1, and how far it has read.
func (m *Anchored) Match(line []byte, pos int) (end, stopped int) {
	row := m.starts[m.sideBefore(line, pos)]
	if row == unknown {
		row = m.start(m.sideBefore(line, pos), true)
	}
	end = -1
	for pos < len(line) {
		size := 1
		entry := m.Next[row+uint32(m.Class[line[pos]])]
		if entry == unknown || line[pos] >= utf8.RuneSelf {
			entry, size = m.stepChar(row, line[pos:])
		}
		if entry&(rowMask|deadFlag&^table.Stop) == row && size == 1 {
			pos = m.lastOfLoop(line, pos, row, entry)
		}
		if entry >= table.Stop {
			if has(entry, matchFlag) {
				end = pos
			}
			if has(entry, deadFlag) {
				return end, pos
			}
		}
		row = entry & rowMask
		pos += size
	}
	if has(m.next(row, m.endColumn()), matchFlag) {
		end = pos
	}
	return end, pos
}

// MatchBack is for a reversed program. It returns the earliest start, from floor on, of a match that
// ends at pos, or -1, and how far back it has read. The text may have several lines.
func (m *Anchored) MatchBack(text []byte, floor, pos int) (start, stopped int) {
	row := m.start(m.prog.SideAfter(text[pos:]), true)
	start = -1
	for pos > 0 && text[pos-1] != m.end.Terminator {
		size := 1
		entry := m.Next[row+uint32(m.Class[text[pos-1]])]
		if entry == unknown || text[pos-1] >= utf8.RuneSelf {
			_, size = m.prog.Encoding.DecodeLast(text[:pos])
			entry = m.nextChar(row, text[pos-size:pos])
		}
		if has(entry, matchFlag) {
			start = pos
		}
		if has(entry, deadFlag) || pos == floor {
			return start, pos
		}
		row = entry & rowMask
		pos -= size
	}
	if has(m.next(row, m.endColumn()), matchFlag) {
		start = pos
	}
	return start, pos
}

// lastOfLoop returns the last of the ASCII bytes from pos on that have the same entry, which leads
// back to its row. No step depends on the one before, so the processor does several at once.
func (m *Anchored) lastOfLoop(line []byte, pos int, row, entry uint32) int {
	entries := m.Next[row:]
	for i, c := range line[pos+1:] {
		if c >= utf8.RuneSelf || entries[m.Class[c]] != entry {
			return pos + i
		}
	}
	return len(line) - 1
}

func (m *Anchored) sideBefore(line []byte, pos int) syntax.Side {
	switch {
	case pos == 0:
		return syntax.Edge
	case line[pos-1] < utf8.RuneSelf:
		return m.sides[line[pos-1]]
	case m.prog.Word == nil:
		return syntax.Other
	}
	return m.prog.SideBefore(line[:pos])
}

// stepChar steps over the first character of text, and returns its size.
func (m *Anchored) stepChar(row uint32, text []byte) (entry uint32, size int) {
	if _, ok := charset.DecodeTwoBytes(text); ok && m.prog.Encoding == charset.UTF8 {
		if half := m.Next[row+uint32(m.Class[text[0]])]; half < table.Stop {
			return m.next(half, uint32(m.Class[text[1]])), 2
		}
	}
	_, size = m.prog.Encoding.Decode(text)
	return m.nextChar(row, text[:size]), size
}
