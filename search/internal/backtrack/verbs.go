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
// it leaves the verb there for the caller of [Matcher.run], and reports false.
func (m *Matcher) applyVerb(base int) (done bool) {
	f := m.pop()
	verb := syntax.Verb(f.hi)
	if verb == syntax.SkipToMark {
		f, verb = m.findMark(f.pc)
	}
	if verb == syntax.Mark {
		return true
	}
	inCall := m.calls.current
	for len(m.stack) > base {
		switch below := m.pop(); {
		case below.kind == undoCall && below.pc == inCall:
			return true
		case below.kind == branchStart && verb == syntax.Then && below.pc == f.pc && m.calls.current == inCall:
			return true
		case below.kind == scopeStart && verb == syntax.Skip:
			m.verbs.resume[below.pc] = int(f.lo)
			return true
		case below.kind == scopeStart && verb == syntax.Commit:
			m.verbs.resume[below.pc] = math.MaxInt
			return true
		case below.kind == scopeStart:
			return true
		}
	}
	m.push(f)
	return false
}

// findMark returns a Skip at the latest mark with a name, or if there is none, a verb that does nothing.
func (m *Matcher) findMark(name int32) (frame, syntax.Verb) {
	for i, f := range slices.Backward(m.stack) {
		if f.kind == control && syntax.Verb(f.hi) == syntax.Mark && f.pc == name {
			m.charge(i, len(m.stack))
			f.hi = int32(syntax.Skip)
			return f, syntax.Skip
		}
	}
	m.charge(0, len(m.stack))
	return frame{}, syntax.Mark
}

// A confinement says which verbs act only within a look-around or a condition.
type confinement uint8

const (
	onlyThen confinement = iota
	allVerbs
)

// test reports whether the code at pc matches at pos.
func (m *Matcher) test(pc int32, pos int, confined confinement) bool {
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
