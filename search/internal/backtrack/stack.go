package backtrack

import (
	"cmp"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A frame on the stack is a choice to come back to, or a change to a group to undo on the way there,
// or a verb or the start of what a verb can give up.
type frame struct {
	kind   frameKind
	pc     int32 // or the group
	lo, hi int32
}

type frameKind uint8

const (
	choice      frameKind = iota // go on at pc, from each character boundary from hi down to lo
	undoOpen                     // the group was opened at lo
	undoClose                    // the group went from lo to hi
	undoCall                     // call pc began
	undoReturn                   // call pc ended
	control                      // the verb hi, with the argument pc, was passed at lo
	branchStart                  // an alternative of choice pc began
	scopeStart                   // pattern pc began
)

// bytesPerStep is how many bytes a loop over a table passes in the time of one instruction.
const bytesPerStep = 8

func (m *Matcher) push(f frame) {
	if len(m.stack) == MaxChoices {
		m.giveUp(errChoices)
		return
	}
	m.stack = append(m.stack, f)
}

func (m *Matcher) giveUp(cause error) {
	m.err = cmp.Or(m.err, cause)
	m.steps = -1
}

// pushChoice adds a position to the latest choice above base, if it is the next one for that.
func (m *Matcher) pushChoice(base int, pc int32, pos int) {
	if n := len(m.stack); n > base && pos > 0 {
		if top := &m.stack[n-1]; top.pc == pc && top.kind == choice && int(top.hi) == m.line.previous(pos) {
			top.hi = int32(pos)
			return
		}
	}
	m.push(frame{pc: pc, lo: int32(pos), hi: int32(pos)})
}

// mayUndo reports whether a failure can come back to before this point, short of a new start.
func (m *Matcher) mayUndo() bool { return len(m.stack) > 0 || m.depth > 0 }

// popChoice returns the latest choice above base that the next byte does not rule out, or pos -1.
func (m *Matcher) popChoice(base int) (pc int32, pos int) {
	if m.line.open && m.line.sawEnd {
		m.steps = -1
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

// pop removes the latest frame, and undoes the change that it stands for.
func (m *Matcher) pop() frame {
	f := m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	switch f.kind {
	case undoOpen:
		m.groups[f.pc].opened = f.lo
	case undoClose:
		m.groups[f.pc].start = f.lo
		m.groups[f.pc].end = f.hi
	case undoCall:
		m.calls.drop(f.pc)
	case undoReturn:
		m.calls.current = f.pc
	default:
	}
	return f
}

// lastAllowed returns the last position of a choice that its guard allows, or -1.
func (m *Matcher) lastAllowed(f *frame) int {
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
func (m *Matcher) runAtomic(pc int32, pos int) (end int) {
	if m.depth == 2*MaxCalls { // each level takes room on Go's stack
		m.giveUp(errCalls)
		return -1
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
