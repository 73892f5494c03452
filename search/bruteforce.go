package search

import (
	"bytes"
	"iter"
)

// BruteForce is the [Finder] that tries the pattern at every offset, comparing
// from left to right. It needs no tables, and takes O(nm) time at worst for a
// text of n bytes and a pattern of m: "aaab" in "aaaaaaaa…".
type BruteForce struct {
	pattern []byte
}

// NewBruteForce returns a finder for pattern.
func NewBruteForce(pattern []byte) *BruteForce {
	return &BruteForce{pattern: bytes.Clone(pattern)}
}

func (f *BruteForce) describe() Engine {
	return Engine{
		Name:   "brute force",
		Reason: "it needs no tables",
		Cost:   "O(nm), where nearly all of the string matches at every offset",
	}
}

// Index implements [Finder].
func (f *BruteForce) Index(text []byte) int { return first(f.All(text)) }

// All implements [Finder].
func (f *BruteForce) All(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { f.search(text, yield) }
}

func (f *BruteForce) search(text []byte, yield func(int) bool) {
	m := len(f.pattern)
	for at := 0; at+m <= len(text); at++ {
		j := 0
		for j < m && text[at+j] == f.pattern[j] {
			j++
		}
		if j == m && !yield(at) {
			return
		}
	}
}
