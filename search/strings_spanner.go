package search

import (
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/strset"
)

// A stringSpanner searches a line window by window.
type stringSpanner struct {
	plan   *stringPlan
	finder stringFinder
	line   *window.Window
	pos    int64
}

func (s *stringSpanner) name() string { return describeFinder(s.finder).Name }

func (s *stringSpanner) Reset(line *window.Window) {
	s.line = line
	s.pos = 0
}

func (s *stringSpanner) Next() (start, end int64, _ error) {
	reach := s.plan.longest + strset.Margin
	for s.pos < s.line.Len() {
		origin := max(s.pos-strset.Margin, 0)
		shown := s.line.From(origin, 2*reach+strset.Margin)
		if shown == nil {
			break
		}
		text := strset.Text{Bytes: shown, Open: origin+int64(len(shown)) < s.line.Len()}
		settled := len(shown) // an occurrence that starts before this fits in the window, with its context
		if text.Open {
			settled -= reach
		}
		if i, j := s.finder.Find(text, int(s.pos-origin), &s.plan.bounds, true); i >= 0 && i < settled {
			s.pos = origin + int64(j)
			return origin + int64(i), s.pos, nil
		}
		s.pos = origin + int64(settled)
	}
	return 0, 0, nil
}
