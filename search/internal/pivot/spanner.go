package pivot

import "github.com/sgrep/sgrep/search/internal/dfa"

// A Spanner finds the matches in a line, by a plan from [ForSpans].
//
// The first pivot that has a match on both sides need not belong to the leftmost match, nor to the best
// one from its start: a match for a later pivot may pass over it. That is ruled out where there is no later
// pivot within reach. Otherwise it is enough that the side before is a chain. A match that starts earlier and
// has a later pivot would overtake this one in some repeat, and could then go on as this one does. So the
// start is right, and the whole pattern is matched from there.
type Spanner struct {
	matcher
	scan  *Scan
	whole *dfa.Anchored // of the whole pattern

	line  []byte
	pos   int // where the last match ended
	ahead int // no pivot is between the last one and this
}

// NewSpanner returns a spanner for one goroutine, which shares the anchored DFA of the whole pattern.
func (p *Plan) NewSpanner(whole *dfa.Anchored) *Spanner {
	return &Spanner{matcher: newMatcher(p), scan: p.Scans[0], whole: whole}
}

// Reset begins with a line.
func (s *Spanner) Reset(line []byte) {
	s.line = line
	s.pos = 0
	s.ahead = 0
	s.Allowance = workPerByte*len(line) + minWork
}

// Next returns the next match, or start == end if there is none. If it is not sure, another
// spanner must go on from start.
func (s *Spanner) Next() (start, end int, sure bool) {
	for s.Allowance >= 0 {
		from := max(s.pos, s.ahead)
		if from == len(s.line) {
			return 0, 0, true
		}
		pivot := s.scan.Next(s.line, from)
		if pivot < 0 {
			return 0, 0, true
		}
		s.ahead = pivot + 1
		start = s.startFor(s.line, s.pos, pivot)
		if start < 0 {
			continue
		}
		end = s.endFor(s.line, pivot)
		if end < 0 {
			continue
		}
		if !s.plan.unique && s.hasRival(start, pivot) {
			end = s.matchWhole(start)
		}
		if end < 0 || s.Allowance < 0 {
			break
		}
		s.pos = end
		return start, end, true
	}
	return s.pos, s.pos, false
}

// hasRival reports whether a match from start, or from before it, may have a later pivot.
func (s *Spanner) hasRival(start, pivot int) bool {
	next := s.scan.Next(s.line, pivot+1)
	if next < 0 {
		s.ahead = len(s.line)
		return false
	}
	s.ahead = next
	if next-start > s.plan.reach {
		return false
	}
	for _, c := range s.line[pivot:next] {
		if !s.plan.passes[c] {
			return false
		}
	}
	return true
}

// matchWhole returns the end of the match at start, or -1 if a better one may start earlier.
func (s *Spanner) matchWhole(start int) int {
	switch {
	case s.plan.whole != nil:
		return s.Forward(s.plan.whole, s.line, start)
	case s.plan.before.chain == nil && start > s.pos:
		return -1
	}
	end, stopped := s.whole.Match(s.line, start)
	s.Allowance -= stopped - start
	return end
}
