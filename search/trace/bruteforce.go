package trace

import "bytes"

// bruteForce compares from the left at every offset.
type bruteForce struct{ pattern []byte }

func (b bruteForce) try(window []byte) Step { return compareFrom(0, b.pattern, window) }

func (b bruteForce) skipMismatches(text []byte) (shift, comparisons int) {
	n := falseStarts(b.pattern, text)
	return n, n
}

// compareFrom compares from the left until a mismatch or the end of window, and
// returns a step that moves by one.
func compareFrom(from int, pattern, window []byte) Step {
	for j := from; j < len(window); j++ {
		if window[j] != pattern[j] {
			return Step{From: from, Comparisons: j + 1 - from, Mismatch: j, Shift: 1}
		}
	}
	return Step{From: from, Comparisons: len(window) - from, Mismatch: -1, Found: len(window) == len(pattern), Shift: 1}
}

// falseStarts returns the number of windows of text before the first that starts
// as the pattern does.
func falseStarts(pattern, text []byte) int {
	windows := len(text) - len(pattern) + 1
	if len(pattern) == 0 || windows <= 0 {
		return 0
	}
	if i := bytes.IndexByte(text[:windows], pattern[0]); i >= 0 {
		return i
	}
	return windows
}
