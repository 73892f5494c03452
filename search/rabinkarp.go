package search

import (
	"bytes"
	"iter"
)

// hashBase is the base in which a string is read as a number. Any large odd
// number will do; this one is 2^64 divided by the golden ratio.
const hashBase = 0x9e3779b97f4a7c15

// RabinKarp is the [Finder] that compares a hash of the pattern with a hash of
// each window of the text. The hash of s is
//
//	s[0]·B^(m-1) + s[1]·B^(m-2) + … + s[m-1]  (mod 2^64)
//
// so moving the window by one byte takes two multiplications, whatever m is.
//
// Different strings can have equal hashes: modulo 2^64, a Thue-Morse string of
// 1,024 letters collides with its complement in every base. So each hit is
// verified byte by byte. The cost is O(n) plus m for each hit.
type RabinKarp struct {
	pattern []byte
	hash    uint64 // of the pattern
	leaving uint64 // B^m, the weight of the byte that has just left the window
}

// NewRabinKarp returns a finder for pattern.
func NewRabinKarp(pattern []byte) *RabinKarp {
	f := &RabinKarp{pattern: bytes.Clone(pattern), hash: hashOf(pattern), leaving: 1}
	for range pattern {
		f.leaving *= hashBase
	}
	return f
}

func hashOf(s []byte) (hash uint64) {
	for _, c := range s {
		hash = hash*hashBase + uint64(c)
	}
	return hash
}

func (f *RabinKarp) describe() Engine {
	return Engine{
		Name:   "Rabin-Karp",
		Reason: "it compares bytes only where hashes agree",
		Cost:   "O(nm), where every window has the string's hash",
	}
}

// Index implements [Finder].
func (f *RabinKarp) Index(text []byte) int { return first(f.All(text)) }

// All implements [Finder].
func (f *RabinKarp) All(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { f.search(text, yield) }
}

func (f *RabinKarp) search(text []byte, yield func(int) bool) {
	m := len(f.pattern)
	if len(text) < m {
		return
	}
	hash := hashOf(text[:m])
	for at := 0; ; at++ {
		if hash == f.hash && bytes.Equal(text[at:at+m], f.pattern) && !yield(at) {
			return
		}
		if at+m == len(text) {
			return
		}
		hash = hash*hashBase + uint64(text[at+m]) - f.leaving*uint64(text[at])
	}
}
