package backtrack

import (
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
)

// A guard can say nothing of a back-reference, so the .* of (.).*\1 would try it at each position.
// But once its group has matched, its first byte is known.

// anyByte stands for a first byte that is not known.
const anyByte = -1

// leadingBackref returns the group whose exact text the code at pc starts with, or 0.
func (c *compiler) leadingBackref(pc int32) (group int32) {
	in := c.at(pc)
	for in.Op == nfa.Assert {
		in = c.at(in.Next)
	}
	if in.Op != nfa.Backref || in.Fold != charset.NoFold || c.source.Accents {
		return 0
	}
	return in.Arg
}

// firstByteOf returns the first byte of a group's text. It is anyByte for group 0, and if there is no text.
func (m *machine) firstByteOf(group int32) int {
	if g := &m.groups[group]; group > 0 && g.end > g.start {
		return int(m.line.text[g.start])
	}
	return anyByte
}

// skipToBackref carries out the loop of an opLoopToBackref, and returns the position after it.
func (m *machine) skipToBackref(in *inst, pos int) int {
	first, text := m.firstByteOf(m.prog.insts[in.next].leading), m.line.text
	if first == anyByte {
		return pos
	}
	for pos < len(text) && int(text[pos]) != first && in.class.Bytes[text[pos]] == charset.In {
		pos++
	}
	return pos
}
