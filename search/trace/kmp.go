package trace

import "iter"

// kmp compares from the left, and keeps the longest border of what has matched.
// A comparison either passes a byte of the text for good or moves the pattern, so
// there are at most 2n.
type kmp struct {
	pattern []byte
	border  []int
	known   int // pattern[:known] matches at the present alignment
}

// try also takes a window that the end of the text cuts short.
func (k *kmp) try(window []byte) Step {
	step := compareFrom(k.known, k.pattern, window)
	matched := step.Mismatch
	if step.Found {
		matched = len(k.pattern)
	}
	switch {
	case matched < 0:
		k.known = len(window)
		step.Shift = 0
		step.Reason = TextEnds
	case matched > 0:
		k.known = k.border[matched-1]
		step.Shift = matched - k.known
		step.Reason = Border
	}
	return step
}

func (k *kmp) skipMismatches(text []byte) (shift, comparisons int) {
	if k.known > 0 {
		return 0, 0
	}
	n := falseStarts(k.pattern, text)
	return n, n
}

// finish yields the steps from the offset at on, where the pattern no longer fits.
// KMP alone takes them: it reads byte by byte, and does not know that the end is
// near. They are taken on a copy, so that more text may still come.
func (k *kmp) finish(text []byte, at int) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		for k, at := *k, at; at+k.known < len(text); {
			step := k.try(text[at:])
			step.At = at
			if !yield(step) {
				return
			}
			at += step.Shift
		}
	}
}
