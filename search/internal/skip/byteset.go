package skip

import (
	"iter"
	"math/bits"
)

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
		only = c
		ok = true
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
