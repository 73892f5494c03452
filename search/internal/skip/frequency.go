package skip

import (
	"iter"
	"math/bits"
)

// commonFirst ranks the bytes of source code, logs and English prose, roughly.
// A wrong guess costs speed, never a match, and [Pace] bounds the cost.
const commonFirst = " et0isarno1_2cdlu\nmp.:-f3\th4g5689b7,/=v\"ESTARICN()ODLPwykx;M*FU[]GBH>V{}'#XW<K&Yq+zj\\|Q@!%Z?J$`~^\r"

// frequency estimates the share of a text that each byte makes up.
var frequency = func() (f [256]float64) {
	for c := range f {
		switch {
		case c >= 0xc2 && c < 0xf0:
			// A pattern with a UTF-8 lead byte is meant for text in
			// that script, where every character starts with one of a few.
			f[c] = 0.1
		case c >= 0x80 && c < 0xc0:
			f[c] = 0.012
		default:
			f[c] = 0.0001
		}
	}
	share := 0.05
	for _, c := range []byte(commonFirst) {
		f[c] = share
		share *= 0.945
	}
	f[' '] = 0.12
	return f
}()

// A ByteSet is a set of bytes.
type ByteSet [4]uint64

// anyByte holds all bytes.
var anyByte = ByteSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// Add puts c into the set.
func (s *ByteSet) Add(c byte) { s[c>>6] |= 1 << (c & 63) }

// Has reports whether c is in the set.
func (s *ByteSet) Has(c byte) bool { return s[c>>6]>>(c&63)&1 != 0 }

// AddAll puts the bytes of t into the set.
func (s *ByteSet) AddAll(t *ByteSet) {
	for i := range s {
		s[i] |= t[i]
	}
}

func (s *ByteSet) all() iter.Seq[byte] {
	return func(yield func(byte) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(byte(i<<6 | bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Only returns the set's member, if it has exactly one.
func (s *ByteSet) Only() (only byte, ok bool) {
	for c := range s.all() {
		if ok {
			return 0, false
		}
		only, ok = c, true
	}
	return only, ok
}

// Chance estimates how likely a byte of the text is to be in the set.
func (s *ByteSet) Chance() float64 {
	sum := 0.0
	for c := range s.all() {
		sum += frequency[c]
	}
	return min(sum, 1)
}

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
