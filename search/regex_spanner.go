package search

import (
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/starts"
)

const (
	// maxAnchoredLine is the longest line that is taken into memory for an anchored DFA.
	maxAnchoredLine = 64 << 10

	// The anchored DFA may read maxWasteFactor times the line, and minWaste bytes more, for
	// starts that fail and past the ends of matches.
	maxWasteFactor = 8
	minWaste       = 256
)

// A dfaSpanner runs an anchored DFA from each position at which a match may start. That is the
// quickest way for ordinary lines, and quadratic for some. So when too much has been read in
// vain, the rest of the line goes to a spanner that is linear.
type dfaSpanner struct {
	plan     *regexPlan
	anchored *dfa.Anchored
	cursor   starts.Cursor
	linear   *dfa.Spanner // made when first needed

	line      *window.Window
	text      []byte
	pos       int
	allowance int // the bytes that may yet be read in vain; negative once the linear one has taken over
}

func newDFASpanner(p *regexPlan, anchored *dfa.Anchored) *dfaSpanner {
	return &dfaSpanner{plan: p, anchored: anchored, cursor: p.starts().NewCursor()}
}

func (s *dfaSpanner) name() string { return dfaName }

func (s *dfaSpanner) Reset(line *window.Window) { s.resetAt(line, 0) }

// resetAt begins with the matches from a position on.
func (s *dfaSpanner) resetAt(line *window.Window, pos int64) {
	s.line = line
	if line.Len() > maxAnchoredLine {
		s.goOnLinearly(pos)
		return
	}
	s.pos = int(pos)
	s.text = line.From(0, int(line.Len()))
	s.cursor.Reset(s.text)
	s.allowance = maxWasteFactor*len(s.text) + minWaste
}

func (s *dfaSpanner) goOnLinearly(from int64) {
	if s.linear == nil {
		s.linear = dfa.NewSpanner(s.plan.forward, s.plan.reverse(), s.plan.ordered)
	}
	s.linear.Reset(s.line, from)
	s.allowance = -1
}

func (s *dfaSpanner) Next() (start, end int64, _ error) {
	if s.allowance >= 0 {
		if from, to := s.nextAnchored(); s.allowance >= 0 {
			return int64(from), int64(to), nil
		}
	}
	start, end = s.linear.Next()
	return start, end, nil
}

// nextAnchored returns the next match that is not empty, or start == end.
func (s *dfaSpanner) nextAnchored() (start, end int) {
	for start = s.cursor.Next(s.pos); start >= 0 && start < len(s.text); {
		end, stopped := s.anchored.Match(s.text, start)
		s.allowance -= stopped - max(end, start)
		switch {
		case s.allowance < 0:
			s.goOnLinearly(int64(start))
			return 0, 0
		case end > start:
			s.pos = end
			return start, end
		case end == start:
			start = s.cursor.Next(start + 1)
		default:
			start = s.cursor.AfterFailure(start)
		}
	}
	return 0, 0
}
