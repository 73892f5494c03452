package backtrack

import (
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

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
func (s *state) call(in *inst, subroutine nfa.Subroutine, pos int) int32 {
	calls := &s.calls
	c := call{from: in, group: subroutine.Group, caller: calls.current, depth: 1, pos: int32(pos), frame: int32(len(s.stack)), saved: int32(len(calls.saved))}
	if calls.current != noCall {
		c.depth += calls.calls[calls.current].depth
	}
	switch {
	case c.depth > MaxCalls:
		s.giveUp(errCalls)
	case len(calls.saved) > MaxChoices:
		s.giveUp(errChoices)
	}
	calls.current = int32(len(calls.calls))
	calls.calls = append(calls.calls, c)
	calls.saved = append(calls.saved, s.groups[1:]...)
	s.steps -= len(s.groups) / bytesPerStep
	s.push(frame{kind: undoCall, pc: calls.current})
	return subroutine.Entry
}

// leave carries out an opReturn, and returns the next instruction.
func (s *state) leave(pos int, forGood bool) int32 {
	calls := &s.calls
	c := calls.calls[calls.current]
	if forGood || s.onlyChangedGroupsSince(int(c.frame)) {
		matchStart := s.groups[0].opened // which \K may have moved, and which outlasts the call
		for len(s.stack) > int(c.frame) {
			s.pop()
		}
		if before := s.groups[0].opened; before != matchStart {
			s.push(frame{kind: undoOpen, lo: before})
			s.groups[0].opened = matchStart
		}
	} else {
		s.restoreGroups(calls.saved[c.saved:])
		s.push(frame{kind: undoReturn, pc: calls.current})
		calls.current = c.caller
	}
	if pos == int(c.pos) {
		return c.from.alt
	}
	return c.from.next
}

// onlyChangedGroupsSince reports whether nothing after a frame is for a failure to come back to.
func (s *state) onlyChangedGroupsSince(index int) bool {
	for i := len(s.stack) - 1; i > index; i-- {
		s.steps--
		if f := s.stack[i]; f.kind != undoOpen && f.kind != undoClose {
			return false
		}
	}
	return true
}

// restoreGroups gives the groups from 1 on their earlier values, in a way that can be undone.
func (s *state) restoreGroups(saved []group) {
	for n := 1; n < len(s.groups); n++ {
		if g := s.groups[n]; g != saved[n-1] {
			s.push(frame{kind: undoOpen, pc: int32(n), lo: g.opened})
			s.push(frame{kind: undoClose, pc: int32(n), lo: g.start, hi: g.end})
			s.groups[n] = saved[n-1]
		}
	}
}
