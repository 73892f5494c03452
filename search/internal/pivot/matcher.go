package pivot

import (
	"bytes"

	"github.com/sgrep/sgrep/search/internal/chain"
	"github.com/sgrep/sgrep/search/internal/dfa"
)

// A search may read workPerByte bytes for each byte of text, and minWork more.
const (
	workPerByte = 8
	minWork     = 1024
	pivotWork   = 8 // what it costs to try a pivot, in bytes
)

// A matcher runs the two sides of a plan.
type matcher struct {
	*chain.Matcher // which has the allowance for the DFAs too
	plan           *Plan

	// Each is made when first needed, for a side that is no chain.
	backward, forward *dfa.Anchored
}

func newMatcher(p *Plan) matcher { return matcher{Matcher: chain.NewMatcher(p.prog, p.end), plan: p} }

// startFor returns the earliest start, from floor on, for a pivot, or -1.
func (m *matcher) startFor(text []byte, floor, pivot int) int {
	if m.plan.first {
		return pivot
	}
	return m.matchBefore(text, floor, pivot)
}

func (m *matcher) matchBefore(text []byte, floor, pivot int) int {
	if c := m.plan.before.chain; c != nil {
		return m.Backward(c, text, floor, pivot)
	}
	if m.backward == nil {
		m.backward = m.plan.before.automaton().NewSmallAnchored(false)
	}
	start, stopped := m.backward.MatchBack(text, floor, pivot)
	m.Allowance -= pivot - stopped
	return start
}

// endFor returns the end of the match of what follows from a pivot, or -1. If that is no chain, text
// must end with the line.
func (m *matcher) endFor(text []byte, pivot int) int {
	if c := m.plan.after.chain; c != nil {
		return m.Forward(c, text, pivot)
	}
	if m.forward == nil {
		m.forward = m.plan.after.automaton().NewSmallAnchored(m.plan.ordered)
	}
	return m.run(m.forward, text, pivot)
}

// run accounts for a DFA as a chain does for itself.
func (m *matcher) run(automaton *dfa.Anchored, text []byte, pos int) int {
	end, stopped := automaton.Match(text, pos)
	m.Allowance -= stopped - pos
	m.Furthest = max(m.Furthest, stopped)
	return end
}

// A LineFinder finds the lines that match a plan from [ForLines].
type LineFinder struct{ matcher }

// NewLineFinder returns a finder for one goroutine.
func (p *Plan) NewLineFinder() *LineFinder { return &LineFinder{newMatcher(p)} }

// Shrink frees the caches.
func (f *LineFinder) Shrink() {
	f.backward = nil
	f.forward = nil
}

// Find returns the index of the terminator of the first matching line of text, which starts with a line.
// If it is not sure, it returns an index in the first line that may match, or len(text). That is so for
// a last line with no terminator, and where it has taken too long.
func (f *LineFinder) Find(scan *Scan, text []byte) (index int, sure bool) {
	f.Allowance = minWork
	lineEnd := -1 // of the latest line for which that was needed
	for pos := 0; ; {
		pivot := scan.Next(text, pos)
		if pivot < 0 {
			return len(text), false
		}
		f.Allowance += workPerByte*(pivot+1-pos) - pivotWork
		pos = pivot + 1

		matches := f.startFor(text, 0, pivot) >= 0 && (f.plan.after.chain == nil || f.endFor(text, pivot) >= 0)
		if matches && lineEnd < pivot {
			rest := bytes.IndexByte(text[pivot:], f.plan.end.Terminator)
			if rest < 0 {
				return pivot, false
			}
			lineEnd = pivot + rest
		}
		if matches && f.plan.after.chain == nil {
			line := f.plan.end.Trim(text[:lineEnd])
			matches = pivot < len(line) && f.endFor(line, pivot) >= 0
		}
		if matches {
			return lineEnd, true
		}
		if f.Allowance < 0 {
			return pivot, false
		}
	}
}
