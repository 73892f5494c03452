package search

import (
	"bytes"
	"iter"
	"slices"

	"github.com/sgrep/sgrep/search/internal/skip"
)

// BoyerMoore is the [Finder] that compares from the right end of the pattern,
// and on a mismatch moves the pattern as far as either of two rules allows.
//
// The last-occurrence rule alone often moves it by its whole length, but takes
// O(nm) time for "baaaaa" in "aaaaaaaa…". The good-suffix rule makes finding
// the first occurrence linear. Galil's rule, not comparing again what an
// occurrence has just shown, does the same for finding them all.
//
// Between attempts, a vector scan skips to the next place where the pattern's
// rarest bytes are.
type BoyerMoore struct {
	pattern []byte

	// last[c] is the index of the last c in the pattern, or -1. When the text
	// has a c where pattern[j] was expected, no shift below j-last[c] can put
	// a c there. For "abacab": a 4, b 5, c 3.
	last [256]int

	// goodSuffix[j] is the least shift after a mismatch at j that keeps the
	// matched pattern[j+1:] under equal bytes, and brings a byte other than
	// pattern[j] to the mismatch. For "abacab": 4 4 4 4 6 1.
	goodSuffix []int

	// period is the least distance between two occurrences.
	period int

	scan skip.Scan
}

// NewBoyerMoore returns a finder for pattern.
func NewBoyerMoore(pattern []byte) *BoyerMoore {
	f := &BoyerMoore{pattern: bytes.Clone(pattern)}
	if len(pattern) == 0 {
		return f
	}
	for c := range f.last {
		f.last[c] = -1
	}
	for j, c := range pattern {
		f.last[c] = j
	}
	f.goodSuffix, f.period = goodSuffixShifts(pattern)
	f.scan = skip.ForString(pattern)
	return f
}

// goodSuffixShifts works on the reversed pattern, where a suffix that occurs
// again is a border, and one that occurs again behind a different byte is a
// border that fails to extend. It takes O(m) time.
func goodSuffixShifts(pattern []byte) (shift []int, period int) {
	m := len(pattern)
	reversed := slices.Clone(pattern)
	slices.Reverse(reversed)
	border := Borders(reversed)

	// Until the final reversal, shift is indexed by the number of bytes
	// matched. Failing all else, the pattern moves until only a border of the
	// whole, no longer than what matched, still overlaps.
	shift = make([]int, m)
	overlap := border[m-1]
	for matched := m - 1; matched >= 0; matched-- {
		for overlap > matched {
			overlap = border[overlap-1]
		}
		shift[matched] = m - overlap
	}
	for i := 1; i < m; i++ {
		for k := border[i-1]; reversed[k] != reversed[i]; k = border[k-1] {
			shift[k] = min(shift[k], i-k)
			if k == 0 {
				break
			}
		}
	}
	slices.Reverse(shift)
	return shift, m - border[m-1]
}

func (f *BoyerMoore) describe() Engine {
	return Engine{
		Name:   "Boyer-Moore",
		Reason: "the text comes in large blocks, in which it can jump up to the string's length",
		Skip:   f.scan.String(),
		Cost:   "O(n), by the good-suffix rule and Galil's",
	}
}

// Index implements [Finder].
func (f *BoyerMoore) Index(text []byte) int { return first(f.All(text)) }

// All implements [Finder].
func (f *BoyerMoore) All(text []byte) iter.Seq[int] {
	return func(yield func(int) bool) { f.search(text, yield) }
}

func (f *BoyerMoore) search(text []byte, yield func(int) bool) {
	pattern := f.pattern
	m := len(pattern)
	if m == 0 {
		everyOffset(text, yield)
		return
	}
	var throttle skip.Throttle
	known := 0 // pattern[:known] is known to match at this offset
	for at := 0; at+m <= len(text); {
		if at >= throttle.Resume && known == 0 {
			at = throttle.Next(&f.scan, text, at)
			if at+m > len(text) {
				return
			}
		}
		window := text[at : at+m]
		j := m - 1
		for j >= known && window[j] == pattern[j] {
			j--
		}
		if j >= known {
			at += max(f.goodSuffix[j], j-f.last[window[j]])
			known = 0
			continue
		}
		if !yield(at) {
			return
		}
		at += f.period
		known = m - f.period
	}
}
