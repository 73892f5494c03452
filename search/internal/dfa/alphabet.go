package dfa

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
)

// An Automaton is what all searches with one program share. It is immutable.
type Automaton struct {
	prog *nfa.Program
	end  charset.LineEnd

	// multiline tells that a terminator is a character like any other.
	multiline bool

	// class numbers the runs of bytes that the program cannot tell apart,
	// and firstByte has the first byte of each.
	class     [256]uint8
	firstByte []byte

	// accepts[pc] tells that a thread at pc matches whatever comes next.
	accepts []bool
}

// utf8Cuts are the bytes at which the rules for valid UTF-8 change.
const utf8Cuts = "\x80\x90\xa0\xc0\xc2\xe0\xe1\xed\xee\xf0\xf1\xf4\xf5"

// New prepares a program for texts with the given line end. Only a [Scanner]
// sees line ends: a [Spanner] is given lines without them.
func New(prog *nfa.Program, end charset.LineEnd) *Automaton {
	a := &Automaton{prog: prog, end: end, accepts: accepting(prog)}

	var cuts [257]bool // cuts[c]: a class starts at c
	isolate := func(c byte) { cuts[c], cuts[int(c)+1] = true, true }
	cutAt := func(r rune) {
		switch {
		case r <= utf8.RuneSelf || prog.Encoding == charset.Bytes:
			cuts[min(r, 256)] = true
		case utf8.ValidRune(r) || charset.IsStray(r):
			// Sequences compare with this one as their classes do.
			for _, c := range prog.Encoding.Append(nil, r) {
				isolate(c)
			}
		}
	}
	cuts[0] = true
	isolate(end.Terminator)
	isolate('\r')
	isolate('\n')
	if prog.Encoding == charset.UTF8 {
		for _, c := range []byte(utf8Cuts) {
			cuts[c] = true
		}
	}
	for _, set := range append([]charset.Set{prog.Word, prog.Strays}, prog.Sets...) {
		for _, r := range set {
			cutAt(r.Lo)
			cutAt(r.Hi + 1)
		}
	}
	for c := range 256 {
		if cuts[c] {
			a.firstByte = append(a.firstByte, byte(c))
		}
		a.class[c] = uint8(len(a.firstByte) - 1)
	}
	return a
}

// NewMultiline prepares a program for a [Finder].
func NewMultiline(prog *nfa.Program) *Automaton {
	a := New(prog, charset.LineEnd{})
	a.multiline = true
	return a
}

// accepting finds the instructions that reach Match by splits alone.
func accepting(prog *nfa.Program) []bool {
	accepts, known := make([]bool, len(prog.Insts)), make([]bool, len(prog.Insts))
	var visit func(pc int32) bool
	visit = func(pc int32) bool {
		inst := prog.Insts[pc]
		if !known[pc] {
			accepts[pc] = inst.Op == nfa.Match || inst.Op == nfa.Split && (visit(inst.Next) || visit(inst.Alt))
			known[pc] = true
		}
		return accepts[pc]
	}
	for pc := range prog.Insts {
		visit(int32(pc))
	}
	return accepts
}

// Besides a column for each class, the table has one that flushes an unfinished
// UTF-8 sequence as stray bytes.
func (a *Automaton) flushColumn() uint32 { return uint32(len(a.firstByte)) }

// endColumn is for the end of the line, or of a multiline text.
func (a *Automaton) endColumn() uint32 {
	if a.multiline {
		return a.flushColumn() + 1
	}
	return uint32(a.class[a.end.Terminator])
}

func (a *Automaton) columns() int { return int(max(a.flushColumn(), a.endColumn())) + 1 }
