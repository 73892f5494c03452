package backtrack

import (
	"math"
	"slices"

	"github.com/sgrep/sgrep/search/internal/syntax"
)

// verbState is what the verbs have done in one search.
type verbState struct {
	resume   []int // for each pattern, the first position at which it may still start
	accepted bool  // whether an atomic group has just ended with (*ACCEPT)
}

// applyVerb gives up the choices that the verb on top of the stack rules out. It goes back to the
// start of the verb's alternative or pattern, but never out of a call. If it gets to base first,
// it leaves the verb there for the caller of [machine.run], and reports false.
func (s *state) applyVerb(base int) (done bool) {
	f := s.pop()
	verb := syntax.Verb(f.hi)
	if verb == syntax.SkipToMark {
		f, verb = s.findMark(f.pc)
	}
	if verb == syntax.Mark {
		return true
	}
	inCall := s.calls.current
	for len(s.stack) > base {
		switch below := s.pop(); {
		case below.kind == undoCall && below.pc == inCall:
			return true
		case below.kind == branchStart && verb == syntax.Then && below.pc == f.pc && s.calls.current == inCall:
			return true
		case below.kind == scopeStart && verb == syntax.Skip:
			s.verbs.resume[below.pc] = int(f.lo)
			return true
		case below.kind == scopeStart && verb == syntax.Commit:
			s.verbs.resume[below.pc] = math.MaxInt
			return true
		case below.kind == scopeStart:
			return true
		}
	}
	s.push(f)
	return false
}

// findMark returns a Skip at the latest mark with a name, or if there is none, a verb that does nothing.
func (s *state) findMark(name int32) (frame, syntax.Verb) {
	for i, f := range slices.Backward(s.stack) {
		if f.kind == control && syntax.Verb(f.hi) == syntax.Mark && f.pc == name {
			s.charge(i, len(s.stack))
			f.hi = int32(syntax.Skip)
			return f, syntax.Skip
		}
	}
	s.charge(0, len(s.stack))
	return frame{}, syntax.Mark
}
