package search

import "iter"

// A Finder finds one string in texts, byte for byte. The four in this package
// give the same answers by different algorithms. They are immutable, so one may
// serve many goroutines.
//
// The empty string occurs at every offset from 0 to len(text).
type Finder interface {
	// Index returns the offset of the first occurrence in text, or -1.
	Index(text []byte) int

	// All yields the offset of every occurrence in text, in order, also of
	// those that overlap.
	All(text []byte) iter.Seq[int]
}

// first returns the first offset that occurrences yields, or -1.
func first(occurrences iter.Seq[int]) int {
	for offset := range occurrences {
		return offset
	}
	return -1
}

// everyOffset yields the occurrences of the empty string.
func everyOffset(text []byte, yield func(int) bool) {
	for offset := 0; offset <= len(text) && yield(offset); {
		offset++
	}
}
