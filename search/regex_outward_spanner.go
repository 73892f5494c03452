package search

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/pivot"
)

// An outwardSpanner finds matches outwards from the pattern's rarest part. It takes a line that is not
// in memory in parts, which overlap. Where it cannot go on, the rest goes to a [dfaSpanner].
type outwardSpanner struct {
	plan     *regexPlan
	outward  *pivot.Spanner
	anchored *dfa.Anchored
	other    *dfaSpanner // made when first needed

	line       *window.Window
	part       []byte
	offset     int64 // of the part
	handedOver bool
}

func newOutwardSpanner(p *regexPlan) *outwardSpanner {
	anchored := p.forward.NewAnchored(p.ordered)
	return &outwardSpanner{plan: p, outward: p.spanPivot().NewSpanner(anchored), anchored: anchored}
}

func (s *outwardSpanner) name() string { return outwardName }

func (s *outwardSpanner) Reset(line *window.Window) {
	s.line = line
	s.handedOver = false
	s.beginPart(0)
}

// beginPart goes on from a position. The part also has the character before that, for assertions.
func (s *outwardSpanner) beginPart(pos int64) {
	s.offset = max(pos-utf8.UTFMax, 0)
	s.part = s.line.From(s.offset, maxAnchoredLine)
	if int64(len(s.part)) < s.line.Len() {
		s.part = s.part[:min(len(s.part), maxAnchoredLine)]
	}
	s.outward.Reset(s.part, int(pos-s.offset), s.isLastPart())
}

func (s *outwardSpanner) isLastPart() bool { return s.offset+int64(len(s.part)) == s.line.Len() }

func (s *outwardSpanner) Next() (int64, int64, error) {
	for !s.handedOver {
		if int64(len(s.part)) < s.line.Len() && !s.fetchPart() {
			return 0, 0, nil
		}
		start, end, sure := s.outward.Next(s.part)
		if start < end || sure && s.isLastPart() {
			return s.offset + int64(start), s.offset + int64(end), nil
		}
		if rest := s.outward.Rest(); sure && rest >= len(s.part)/2 { // or else the parts would overlap too much
			s.beginPart(s.offset + int64(rest))
		} else {
			s.handOver(s.offset + int64(rest))
		}
	}
	return s.other.Next()
}

// fetchPart gets the part again, as others move the window too. It fails if the line cannot be read.
func (s *outwardSpanner) fetchPart() bool {
	text := s.line.From(s.offset, len(s.part))
	s.part = text[:min(len(text), len(s.part))]
	return s.line.Err() == nil
}

func (s *outwardSpanner) handOver(pos int64) {
	if s.other == nil {
		s.other = newDFASpanner(s.plan, s.anchored)
	}
	s.other.resetAt(s.line, pos)
	s.handedOver = true
}
