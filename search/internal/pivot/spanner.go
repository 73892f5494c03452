package pivot

import (
	"github.com/sgrep/sgrep/search/internal/chain"
	"github.com/sgrep/sgrep/search/internal/dfa"
)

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

	pos   int // where the last match ended
	ahead int // no pivot is between the last one and this

	limit   int // a match that reads further may take the end of a part for that of the line
	settled int // a match that starts before this has its pivot before limit
}

// NewSpanner returns a spanner for one goroutine, which shares the anchored DFA of the whole pattern.
func (p *Plan) NewSpanner(whole *dfa.Anchored) *Spanner {
	return &Spanner{matcher: newMatcher(p), scan: p.Scans[0], whole: whole}
}

// Reset begins at a position in a line, or in a part of one. Unless that is the last part, the
// matches near its end are left for the next.
func (s *Spanner) Reset(part []byte, pos int, last bool) {
	s.pos = pos
	s.ahead = pos
	s.limit = len(part)
	s.settled = len(part)
	s.Furthest = 0
	s.Allowance = workPerByte*len(part) + minWork
	if !last {
		s.limit = max(len(part)-2*chain.MaxStride, 0)
		s.settled = s.plan.earliestStart(part, s.limit)
	}
}

// Rest returns where the search must go on, once Next has no more matches or is not sure.
func (s *Spanner) Rest() int { return max(s.pos, s.settled) }

// earliestStart returns a position before which no match starts whose pivot is at pos or later.
func (p *Plan) earliestStart(text []byte, pos int) int {
	for bound := max(pos-p.lead.longest, 0); pos > bound && p.lead.bytes[text[pos-1]]; {
		pos--
	}
	for !p.prog.Encoding.StartsChar(text, pos) {
		pos--
	}
	return pos
}

// Next returns the next match in the text of the last reset, or start == end. If it is not sure that
// there is none, another spanner must go on.
func (s *Spanner) Next(line []byte) (start, end int, sure bool) {
	for s.Allowance >= 0 {
		from := max(s.pos, s.ahead)
		if from >= s.limit {
			return 0, 0, true
		}
		pivot := s.scan.Next(line, from)
		if pivot < 0 || pivot >= s.limit {
			return 0, 0, true
		}
		s.ahead = pivot + 1
		start = s.startFor(line, s.pos, pivot)
		if start < 0 {
			continue
		}
		end = s.endFor(line, pivot)
		found := end >= 0
		if found && !s.plan.unique && s.hasRival(line, start, pivot) {
			end = s.matchWhole(line, start)
		}
		switch {
		case s.Allowance < 0, found && end < 0:
			return s.giveUp()
		case s.Furthest > s.limit, found && start >= s.settled:
			s.settled = s.plan.earliestStart(line, pivot)
			return 0, 0, true
		case found:
			s.pos = end
			return start, end, true
		}
	}
	return s.giveUp()
}

func (s *Spanner) giveUp() (start, end int, sure bool) {
	s.settled = s.pos
	return 0, 0, false
}

// hasRival reports whether a match from start, or from before it, may have a later pivot.
func (s *Spanner) hasRival(line []byte, start, pivot int) bool {
	next := s.scan.Next(line, pivot+1)
	if next < 0 {
		s.ahead = len(line)
		return false
	}
	s.ahead = next
	if next-start > s.plan.lead.longest {
		return false
	}
	for _, c := range line[pivot:next] {
		if !s.plan.lead.bytes[c] {
			return false
		}
	}
	return true
}

// matchWhole returns the end of the match at start, or -1 if a better one may start earlier.
func (s *Spanner) matchWhole(line []byte, start int) int {
	switch {
	case s.plan.whole != nil:
		return s.Forward(s.plan.whole, line, start)
	case s.plan.before.chain == nil && start > s.pos:
		return -1
	}
	return s.run(s.whole, line, start)
}
