package search

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/backtrack"
)

func (p *regexPlan) newEmptySpanner() spanner {
	if p.exact != nil {
		return &emptyBacktrackSpanner{backtrackSpanner: p.newBacktrackSpanner()}
	}
	if !p.consumes {
		return &emptySpanner{spanner: noSpanner{}, plan: p}
	}
	return &emptySpanner{spanner: p.newSpanner(), plan: p}
}

// An emptySpanner adds the empty matches to those of another spanner. Between two of those, the pattern
// prefers no longer match, so there is an empty one wherever its assertions allow.
type emptySpanner struct {
	spanner
	plan *regexPlan
	line *window.Window

	pos   int64 // the next position that may have an empty match
	ahead Span  // the next match that is not empty, or a place past the end of the line
	known bool  // whether that has been looked for
}

func (s *emptySpanner) Reset(line *window.Window) {
	s.spanner.Reset(line)
	s.line = line
	s.pos = 0
	s.known = false
}

func (s *emptySpanner) Next() (start, end int64, err error) {
	if !s.known {
		s.ahead.Start, s.ahead.End, err = s.spanner.Next()
		if s.ahead.Start == s.ahead.End {
			s.ahead = Span{s.line.Len() + 1, s.line.Len() + 1}
		}
		s.known = true
	}
	for s.pos < s.ahead.Start && err == nil && s.line.Err() == nil {
		pos := s.pos
		s.pos++
		if !s.plan.emptyAt.HoldsInside() {
			s.pos = max(s.pos, s.line.Len())
		}
		if s.isEmptyMatch(pos) {
			return pos, pos, nil
		}
	}
	if s.ahead.Start == s.ahead.End {
		return -1, -1, err
	}
	s.pos = s.ahead.End + 1
	s.known = false
	return s.ahead.Start, s.ahead.End, err
}

func (s *emptySpanner) isEmptyMatch(pos int64) bool {
	before := s.plan.program.SideBefore(s.line.Before(pos, utf8.UTFMax))
	return s.plan.emptyAt.Holds(before, s.plan.program.SideAfter(s.line.From(pos, utf8.UTFMax)))
}

// An emptyBacktrackSpanner also returns the empty matches that the backtracker finds.
type emptyBacktrackSpanner struct {
	*backtrackSpanner
	lastEnd int
}

func (s *emptyBacktrackSpanner) Reset(line *window.Window) {
	s.backtrackSpanner.Reset(line)
	s.lastEnd = -1
}

func (s *emptyBacktrackSpanner) Next() (int64, int64, error) {
	if s.tooLong {
		return -1, -1, backtrack.ErrLineTooLong
	}
	for s.pos <= len(s.line) {
		start, end, err := s.matcher.Find(s.pos, s.goal)
		if start < 0 {
			return -1, -1, err
		}
		s.pos = max(end, start+1)
		if end != s.lastEnd {
			s.lastEnd = end
			return int64(start), int64(end), nil
		}
	}
	return -1, -1, nil
}
