package fuzzy

import (
	"cmp"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/window"
)

// A Spanner finds the matches in a line, one after the other.
//
// Around one place in the text there are many matches: "hell" and "hello " are both one edit from
// "hello". So it finds the match that ends first, and then takes the best of those that start
// before that end.
type Spanner struct {
	state
	line *window.Window
	pos  int64
}

// NewSpanner returns a spanner that needs a Reset.
func (a *Automaton) NewSpanner() *Spanner { return &Spanner{state: a.newState()} }

// Reset begins with a new line.
func (s *Spanner) Reset(line *window.Window) {
	s.line = line
	s.pos = 0
}

// A match is better with fewer edits, then with fewer ends that are no letter or digit, then if it
// is longer, and then if it starts earlier.
type match struct {
	start, end   int64
	edits        int
	nonAlnumEnds int
}

func (m match) compare(other match) int {
	return cmp.Or(m.edits-other.edits, m.nonAlnumEnds-other.nonAlnumEnds, cmp.Compare(other.end-other.start, m.end-m.start), cmp.Compare(m.start, other.start))
}

// Next returns the next match, or start == end.
func (s *Spanner) Next() (start, end int64, _ error) {
	firstEnd := s.firstEnd()
	best := match{edits: s.edits + 1}
	for pos, chars := firstEnd, 0; pos > s.pos && chars < s.longest; chars++ {
		_, size := s.charBefore(pos)
		pos -= size
		if s.canStart(pos) {
			best = s.bestFrom(pos, best)
		}
	}
	s.pos = cmp.Or(best.end, s.line.Len())
	return best.start, best.end, nil
}

// firstEnd returns where the first match from s.pos on ends, or -1.
func (s *Spanner) firstEnd() int64 {
	clear(s.rows)
	for pos, canStart := s.pos, s.canStart(s.pos); ; {
		r, size := s.charAt(pos)
		edge := size == 0 || isEdge(&s.bounds, r)
		switch {
		case edge && s.matches():
			return pos
		case size == 0:
			return -1
		case canStart:
			s.alsoStart()
		}
		s.step(r)
		pos += size
		canStart = edge
	}
}

// bestFrom returns the best of a match and of those that start at a position.
func (s *Spanner) bestFrom(start int64, best match) match {
	s.restart()
	first, size := s.charAt(start)
	for last, end := first, start; size > 0 && s.step(last); {
		end += size
		m := match{start: start, end: end, nonAlnumEnds: countNonAlnum(first) + countNonAlnum(last)}
		last, size = s.charAt(end)
		if !s.matches() || size > 0 && !isEdge(&s.bounds, last) {
			continue
		}
		for !s.matchesWith(m.edits) {
			m.edits++
		}
		if m.compare(best) < 0 {
			best = m
		}
	}
	return best
}

func countNonAlnum(end rune) int {
	if unicode.IsLetter(end) || unicode.IsDigit(end) {
		return 0
	}
	return 1
}

func (s *Spanner) canStart(pos int64) bool {
	if pos == 0 {
		return true
	}
	r, _ := s.charBefore(pos)
	return isEdge(&s.bounds, r)
}

// charAt returns size 0 at the end of the line.
func (s *Spanner) charAt(pos int64) (r rune, size int64) {
	text := s.line.From(pos, utf8.UTFMax)
	if len(text) == 0 {
		return 0, 0
	}
	r, n := s.bounds.Encoding.Decode(text)
	return r, int64(n)
}

func (s *Spanner) charBefore(pos int64) (r rune, size int64) {
	text := s.line.Before(pos, utf8.UTFMax)
	if len(text) == 0 { // reading has failed
		return 0, 1
	}
	r, n := s.bounds.Encoding.DecodeLast(text)
	return r, int64(n)
}
