package skip

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// CharShapes returns shapes that between them fit every character of set: one
// for each length that its characters have. They may fit other bytes too.
func CharShapes(set charset.Set, enc charset.Encoding) []Shape {
	var (
		byLength [utf8.UTFMax + 1]Shape
		room     [2][utf8.UTFMax]byte
	)
	for _, span := range set {
		for lo := span.Lo; lo <= span.Hi; {
			first := enc.Append(room[0][:0], lo)
			hi := min(span.Hi, lastOfLength[len(first)])
			if hi < lo { // a byte above ASCII that stands alone
				hi = lo
			}
			last := enc.Append(room[1][:0], hi)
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
	parted := false
	for i := range s {
		lo, hi := int(first[i]), int(last[i])
		if parted {
			lo, hi = 0x80, 0xbf
		}
		for c := lo; c <= hi; c++ {
			s[i].Add(byte(c))
		}
		parted = parted || lo != hi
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
