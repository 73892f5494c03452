package skip

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// A Shape stands for all strings that have a byte from each of its sets in
// turn: "ab" without regard to case has the shape [aA][bB].
type Shape []ByteSet

// Fits reports whether text begins with a string of this shape.
func (s Shape) Fits(text []byte) bool {
	if len(text) < len(s) {
		return false
	}
	for i := range s {
		if !s[i].Has(text[i]) {
			return false
		}
	}
	return true
}

// Only returns the string of this shape, if there is exactly one.
func (s Shape) Only() (text []byte, ok bool) {
	for i := range s {
		c, ok := s[i].Only()
		if !ok {
			return nil, false
		}
		text = append(text, c)
	}
	return text, true
}

// Chance estimates how likely the shape is to fit at a position of the text.
func (s Shape) Chance() float64 {
	chance := 1.0
	for i := range s {
		chance *= s[i].Chance()
	}
	return chance
}

// CharShapes returns shapes that between them fit every character of set: one
// for each length that its characters have. They may fit other bytes too.
func CharShapes(set charset.Set, enc charset.Encoding) []Shape {
	var (
		byLength [utf8.UTFMax + 1]Shape
		buf      [2][utf8.UTFMax]byte
	)
	for _, span := range set {
		for lo := span.Lo; lo <= span.Hi; {
			first := enc.Append(buf[0][:0], lo)
			hi := min(span.Hi, lastOfLength[len(first)])
			if hi < lo { // a byte above ASCII that stands alone
				hi = lo
			}
			last := enc.Append(buf[1][:0], hi)
			if byLength[len(first)] == nil {
				byLength[len(first)] = make(Shape, len(first))
			}
			byLength[len(first)].addBetween(first, last)
			lo = hi + 1
		}
	}
	return slices.DeleteFunc(byLength[:], func(s Shape) bool { return s == nil })
}

// lastOfLength[n] is the last character that UTF-8 spells with n bytes.
var lastOfLength = [...]rune{1: 0x7f, 2: 0x7ff, 3: 0xffff, 4: utf8.MaxRune}

// addBetween makes the shape fit all characters from first to last.
func (s Shape) addBetween(first, last []byte) {
	diverged := false
	for i := range s {
		lo, hi := int(first[i]), int(last[i])
		if diverged {
			lo, hi = 0x80, 0xbf
		}
		for c := lo; c <= hi; c++ {
			s[i].Add(byte(c))
		}
		diverged = diverged || lo != hi
	}
}

// Product returns each of heads followed by each of tails.
func Product(heads, tails []Shape) []Shape {
	shapes := make([]Shape, 0, len(heads)*len(tails))
	for _, head := range heads {
		for _, tail := range tails {
			shapes = append(shapes, slices.Concat(head, tail))
		}
	}
	return shapes
}
