package backtrack

import "github.com/sgrep/sgrep/search/internal/syntax"

// A callStack has the calls that are running, and those that have returned but that a failure
// can still come back into.
type callStack struct {
	calls   []call
	saved   []group // for each call, the groups as they were when it began
	current int32   // the innermost one that is running, or noCall
}

const noCall = -1

type call struct {
	from   *inst
	group  int32
	caller int32 // the call that was current
	depth  int32
	pos    int32
	frame  int32 // the index of its undoCall
	saved  int32 // the index of its groups
}

func (s *callStack) reset() {
	s.calls = s.calls[:0]
	s.saved = s.saved[:0]
	s.current = noCall
}

// drop forgets a call and all that began after it.
func (s *callStack) drop(index int32) {
	s.current = s.calls[index].caller
	s.saved = s.saved[:s.calls[index].saved]
	s.calls = s.calls[:index]
}

// isIn reports whether the innermost call is to a group.
func (s *callStack) isIn(group int32) bool {
	return s.current != noCall && (group == syntax.AnyGroup || group == s.calls[s.current].group)
}

// call carries out an opCall, and returns the next instruction.
func (m *Matcher) call(in *inst, pos int) int32 {
	s, subroutine := &m.calls, m.prog.subroutines[in.arg]
	c := call{from: in, group: subroutine.Group, caller: s.current, depth: 1, pos: int32(pos), frame: int32(len(m.stack)), saved: int32(len(s.saved))}
	if s.current != noCall {
		c.depth += s.calls[s.current].depth
	}
	switch {
	case c.depth > MaxCalls:
		m.giveUp(errCalls)
	case len(s.saved) > MaxChoices:
		m.giveUp(errChoices)
	}
	s.current = int32(len(s.calls))
	s.calls = append(s.calls, c)
	s.saved = append(s.saved, m.groups[1:]...)
	m.steps -= len(m.groups) / bytesPerStep
	m.push(frame{kind: undoCall, pc: s.current})
	return subroutine.Entry
}

// leave carries out an opReturn, and returns the next instruction.
func (m *Matcher) leave(pos int, forGood bool) int32 {
	s := &m.calls
	c := s.calls[s.current]
	if forGood || m.onlyChangedGroupsSince(int(c.frame)) {
		matchStart := m.groups[0].opened // which \K may have moved, and which outlasts the call
		for len(m.stack) > int(c.frame) {
			m.pop()
		}
		if before := m.groups[0].opened; before != matchStart {
			m.push(frame{kind: undoOpen, lo: before})
			m.groups[0].opened = matchStart
		}
	} else {
		m.restoreGroups(s.saved[c.saved:])
		m.push(frame{kind: undoReturn, pc: s.current})
		s.current = c.caller
	}
	if pos == int(c.pos) {
		return c.from.alt
	}
	return c.from.next
}

// onlyChangedGroupsSince reports whether nothing after a frame is for a failure to come back to.
func (m *Matcher) onlyChangedGroupsSince(index int) bool {
	for i := len(m.stack) - 1; i > index; i-- {
		m.steps--
		if f := m.stack[i]; f.kind != undoOpen && f.kind != undoClose {
			return false
		}
	}
	return true
}

// restoreGroups gives the groups from 1 on their earlier values, in a way that can be undone.
func (m *Matcher) restoreGroups(saved []group) {
	for n := 1; n < len(m.groups); n++ {
		if g := m.groups[n]; g != saved[n-1] {
			m.push(frame{kind: undoOpen, pc: int32(n), lo: g.opened})
			m.push(frame{kind: undoClose, pc: int32(n), lo: g.start, hi: g.end})
			m.groups[n] = saved[n-1]
		}
	}
}
