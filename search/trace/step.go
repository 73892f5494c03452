package trace

import (
	"bytes"
	"iter"

	"github.com/sgrep/sgrep/search"
)

// A Step is one alignment of the pattern under the text: what was compared there,
// and how far the pattern then moves.
type Step struct {
	// At is the offset in the text under which the pattern starts.
	At int

	// The comparisons start at the index From of the pattern. They go on to the
	// right, or for Boyer-Moore to the left. KMP knows pattern[:From] to match.
	From, Comparisons int

	// Mismatch is the index in the pattern at which the last comparison failed,
	// or -1 if none did.
	Mismatch int

	// Found tells that the pattern occurs here.
	Found bool

	Shift  int
	Reason Reason

	// Hash is, for Rabin-Karp, the [Hash] of the text above the pattern.
	Hash uint32
}

// A Reason is the rule that gives a step its shift.
type Reason uint8

const (
	// NextOffset moves by one, for want of anything better.
	NextOffset Reason = iota

	// Border is KMP's rule. The longest border of what matched stays under the
	// same text, so its length is that of what matched, less the shift.
	Border

	// LastOnLeft is Boyer-Moore's case 1. The text's byte last occurs in the
	// pattern left of the mismatch, and that occurrence moves under it.
	LastOnLeft

	// LastOnRight is case 2. The byte last occurs right of the mismatch, and as
	// the pattern never moves back, it moves by one.
	LastOnRight

	// NotInPattern is case 3. The whole pattern moves past the byte.
	NotInPattern

	// HashDiffers lets Rabin-Karp move by one without a comparison.
	HashDiffers

	// HashCollides moves by one after equal hashes proved to be of different bytes.
	HashCollides

	// TextEnds ends KMP in the middle of a partial match. There is no shift.
	TextEnds
)

// Steps yields the steps of an algorithm over all of text. After an occurrence it
// goes on to the next, which may overlap. [search.Auto] stands for Boyer-Moore, as
// it does in a file. The empty pattern occurs at every offset, with no comparison.
func Steps(algorithm search.Algorithm, pattern, text []byte) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		m := newStepper(algorithm, pattern)
		at := 0
		for at+len(pattern) <= len(text) {
			step := m.try(text[at : at+len(pattern)])
			step.At = at
			if !yield(step) {
				return
			}
			at += step.Shift
		}
		if k, ok := m.(*kmp); ok {
			k.finish(text, at)(yield)
		}
	}
}

// A stepper is an algorithm in progress. It is given the text from its current
// alignment on, and the caller then moves the pattern by the shift that it returns.
type stepper interface {
	// try takes the step at a window as long as the pattern, and leaves At unset.
	try(window []byte) Step

	// skipMismatches takes, in one go, the steps that fail at the first check, as
	// far as their windows lie in text. It returns their sums.
	skipMismatches(text []byte) (shift, comparisons int)
}

func newStepper(algorithm search.Algorithm, pattern []byte) stepper {
	pattern = bytes.Clone(pattern)
	switch {
	case algorithm == search.UseBruteForce, len(pattern) == 0:
		return bruteForce{pattern}
	case algorithm == search.UseKMP:
		return &kmp{pattern: pattern, border: search.Borders(pattern)}
	case algorithm == search.UseRabinKarp:
		return newRabinKarp(pattern)
	}
	return newBoyerMoore(pattern)
}
