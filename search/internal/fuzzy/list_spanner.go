package fuzzy

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/window"
)

// A ListSpanner is a [Spanner] for a [List].
type ListSpanner struct {
	stretch
	line    *window.Window
	pos     int64
	offsets []int64 // in the line, of each position in the stretch
	best    []match // for each position, of the matches that start there
}

// NewSpanner returns a spanner that needs a Reset.
func (l *List) NewSpanner() *ListSpanner { return &ListSpanner{stretch: stretch{List: l}} }

// Reset begins with a new line.
func (s *ListSpanner) Reset(line *window.Window) {
	s.line = line
	s.pos = 0
}

// Next returns the next match, or start == end.
func (s *ListSpanner) Next() (start, end int64, _ error) {
	for s.pos < s.line.Len() && s.loadNext() && !s.ruledOut() {
		// The last few characters may be parts of one. What ends before safe has all overlapping matches in the stretch.
		safe := len(s.chars) - s.longest - utf8.UTFMax
		firstEnd := s.collect()
		switch {
		case firstEnd <= safe, s.endsLine && firstEnd <= len(s.chars):
			best := slices.MinFunc(s.best[:firstEnd], match.compare)
			s.pos = best.end
			return best.start, best.end, nil
		case s.endsLine:
			s.pos = s.line.Len()
		default:
			s.pos = s.offsets[safe-s.longest]
		}
	}
	return 0, 0, nil
}

// loadNext loads a stretch from the character before s.pos on, and reports whether it could be read.
func (s *ListSpanner) loadNext() bool {
	enc, from := s.bounds.Encoding, s.pos
	if from > 0 {
		before := s.line.Before(from, utf8.UTFMax)
		if len(before) == 0 {
			return false
		}
		_, size := enc.DecodeLast(before)
		from -= int64(size)
	}
	size := 3*s.Reach() + 32*utf8.UTFMax
	text := s.line.From(from, size)
	text = text[:min(len(text), size)]
	s.load(text, s.pos == 0, from+int64(len(text)) == s.line.Len())
	s.offsets = append(s.offsets[:0], from)
	for pos := 0; pos < len(text); {
		_, size := enc.Decode(text[pos:])
		pos += size
		s.offsets = append(s.offsets, from+int64(pos))
	}
	return len(text) > 0
}

// collect finds the best match from each position before the first end of any, and returns that end.
func (s *ListSpanner) collect() (firstEnd int) {
	s.best = s.best[:0]
	for range s.chars {
		s.best = append(s.best, match{edits: s.edits + 1})
	}
	firstEnd = math.MaxInt
	note := func(start, end, edits int) bool {
		firstEnd = min(firstEnd, end)
		m := match{start: s.offsets[start], end: s.offsets[end], edits: edits, nonAlnumEnds: countNonAlnum(s.chars[start]) + countNonAlnum(s.chars[end-1])}
		if m.compare(s.best[start]) < 0 {
			s.best[start] = m
		}
		return true
	}
	for pos := 0; pos < len(s.chars) && pos-s.longest < firstEnd; pos++ {
		s.eachMatch(pos, note)
	}
	return firstEnd
}
