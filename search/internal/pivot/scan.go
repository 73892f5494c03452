package pivot

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/search/internal/skip"
)

// A Scan finds the places where a pivot may be. It is immutable.
type Scan struct {
	shapes   []skip.Shape
	shortest int    // of the shapes
	lead     int    // the bytes of each shape that come before the pivot
	text     []byte // set if the scan is for this one string
	scan     skip.Scan
}

func scanForText(shape skip.Shape) *Scan {
	text, _ := shape.Only()
	return &Scan{shapes: []skip.Shape{shape}, shortest: len(text), text: text, scan: skip.ForString(text)}
}

func scanForShapes(lead skip.Shape, shapes []skip.Shape) *Scan {
	s := &Scan{shapes: skip.Product([]skip.Shape{lead}, shapes), lead: len(lead)}
	s.shortest = len(slices.MinFunc(s.shapes, func(a, b skip.Shape) int { return cmp.Compare(len(a), len(b)) }))
	s.scan, _ = skip.ForShapes(s.shapes)
	return s
}

// Next returns the first such place from the given one on, or -1.
func (s *Scan) Next(text []byte, from int) int {
	if len(s.text) == 1 {
		if i := bytes.IndexByte(text[from:], s.text[0]); i >= 0 {
			return from + i
		}
		return -1
	}
	for at := max(from-s.lead, 0); ; at++ {
		at = s.scan.Next(text, at)
		if at+s.shortest > len(text) {
			return -1
		}
		if s.fits(text[at:]) {
			return at + s.lead
		}
	}
}

func (s *Scan) fits(text []byte) bool {
	if s.text != nil {
		return bytes.HasPrefix(text, s.text)
	}
	for _, shape := range s.shapes {
		if shape.Fits(text) {
			return true
		}
	}
	return false
}

// Describe returns the shapes, and what the scan looks at.
func (s *Scan) Describe() (shapes []string, scan string) {
	return skip.Spell(s.shapes), s.scan.String()
}
