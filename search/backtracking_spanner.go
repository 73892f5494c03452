package search

import (
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/backtrack"
)

// A backtrackSpanner finds spans with the backtracker.
type backtrackSpanner struct {
	matcher *backtrack.Matcher
	goal    backtrack.Goal

	line    []byte
	tooLong bool
	pos     int
}

func (s *backtrackSpanner) name() string { return backtrackerName }

func (s *backtrackSpanner) Reset(line *window.Window) {
	s.line = nil
	s.pos = 0
	s.tooLong = line.Len() > backtrack.MaxLine
	if !s.tooLong {
		s.line = line.From(0, int(line.Len()))
	}
	s.matcher.Reset(s.line, backtrack.MaxSteps)
}

func (s *backtrackSpanner) Next() (int64, int64, error) {
	if s.tooLong {
		return 0, 0, backtrack.ErrLineTooLong
	}
	for s.pos < len(s.line) {
		start, end, err := s.matcher.Find(s.pos, s.goal)
		if start < 0 || start == len(s.line) {
			return 0, 0, err
		}
		s.pos = end
		if start < end {
			return int64(start), int64(end), nil
		}
		s.pos++ // the matcher starts only where a character does
	}
	return 0, 0, nil
}

// skipTo finds matches up to the one with the given end.
func (s *backtrackSpanner) skipTo(wanted int64) error {
	for {
		start, end, err := s.Next()
		if err != nil || start == end || end >= wanted {
			return err
		}
	}
}

// A noSpanner is for a pattern that matches only the empty string.
type noSpanner struct{}

func (noSpanner) name() string { return "none, as every match is empty" }

func (noSpanner) Reset(*window.Window) {}

func (noSpanner) Next() (start, end int64, _ error) { return 0, 0, nil }
