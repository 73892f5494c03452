package backtrack

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// pushChoice adds a position to the latest choice above base, if it is the next one for that.
func (m *machine) pushChoice(base int, pc int32, pos int) {
	if n := len(m.stack); n > base && pos > 0 {
		if top := &m.stack[n-1]; top.pc == pc && top.kind == choice && int(top.hi) == m.line.previous(pos) {
			top.hi = int32(pos)
			return
		}
	}
	m.push(frame{pc: pc, lo: int32(pos), hi: int32(pos)})
}

// popChoice returns the latest choice above base that the next byte does not rule out, or pos -1.
func (m *machine) popChoice(base int) (pc int32, pos int) {
	if m.line.open && m.line.sawEnd {
		m.halt()
		return 0, -1
	}
	for len(m.stack) > base {
		top := &m.stack[len(m.stack)-1]
		if top.kind == control {
			if !m.applyVerb(base) {
				break
			}
			continue
		}
		if top.kind != choice {
			m.pop()
			continue
		}
		pos = m.lastAllowed(top)
		if pos > int(top.lo) {
			top.hi = int32(m.line.previous(pos))
		} else {
			m.stack = m.stack[:len(m.stack)-1]
		}
		if pos >= 0 {
			return top.pc, pos
		}
	}
	return 0, -1
}

// lastAllowed returns the last position of a choice that its guard allows, or -1.
func (m *machine) lastAllowed(f *frame) int {
	in, l := &m.prog.insts[f.pc], &m.line
	first, wanted := in.first, m.firstByteOf(in.leading)
	pos := int(f.hi)
	for ; pos >= int(f.lo); pos-- {
		if wanted != anyByte && l.at(pos) != wanted {
			pos = int(f.lo) + vector.LastIndexByte(l.text[f.lo:pos], byte(wanted))
		}
		if pos < int(f.lo) {
			break
		}
		if c := l.at(pos); first[c] && (c < utf8.RuneSelf || l.enc.StartsChar(l.text, pos)) {
			break
		}
	}
	m.steps -= (int(f.hi) - pos) / bytesPerStep
	if pos < int(f.lo) {
		return -1
	}
	return pos
}

// runAtomic runs the code at pc to its first match, and forgets the other ways.
func (m *machine) runAtomic(pc int32, pos int) (end int) {
	if m.depth == 2*MaxCalls { // each level takes room on Go's stack
		m.giveUp(errCalls)
		return -1
	}
	if m.prog.multiline {
		m.steps -= nestingSteps
	}
	kept, calls := len(m.stack), len(m.calls.calls)
	m.depth++
	end = m.run(pc, pos, Preferred)
	m.depth--
	if end < 0 {
		return end
	}
	for _, f := range m.stack[kept:] {
		if f.kind == undoOpen || f.kind == undoClose {
			m.stack[kept] = f
			kept++
		}
	}
	m.stack = m.stack[:kept]
	if len(m.calls.calls) > calls {
		m.calls.drop(int32(calls))
	}
	return end
}

// A confinement says which verbs act only within a look-around or a condition.
type confinement uint8

const (
	onlyThen confinement = iota
	allVerbs
)

// test reports whether the code at pc matches at pos.
func (m *machine) test(pc int32, pos int, confined confinement) bool {
	if !m.prog.insts[pc].first[m.line.at(pos)] {
		return false
	}
	base := len(m.stack)
	if m.runAtomic(pc, pos) >= 0 {
		return true
	}
	if len(m.stack) > base && (confined == allVerbs || syntax.Verb(m.stack[base].hi) == syntax.Then) {
		m.stack = m.stack[:base]
	}
	return false
}
