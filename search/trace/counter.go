package trace

import (
	"slices"

	"github.com/sgrep/sgrep/search"
)

// A Count sums up the steps of an algorithm over a text.
type Count struct {
	First       int64 // the offset of the first occurrence, or -1
	Comparisons int64 // up to and including it, or all if there is none

	Occurrences      int64 // also those that overlap
	TotalComparisons int64
}

// maxPiece is the most of a write that a counter takes in at a time.
const maxPiece = 64 << 10

// A Counter adds up the [Steps] over a text that is written to it in pieces of any
// size. Its memory depends on the pattern and not on the text.
type Counter struct {
	stepper stepper
	length  int   // of the pattern
	count   Count // Comparisons is not set before the first occurrence

	// The pattern lies under buf[at:], and buf starts at origin in the text.
	buf    []byte
	at     int
	origin int64
}

// NewCounter returns a counter that is at the start of a text.
func NewCounter(algorithm search.Algorithm, pattern []byte) *Counter {
	c := &Counter{stepper: newStepper(algorithm, pattern), length: len(pattern), count: Count{First: -1}}
	c.advance() // the empty pattern occurs before any byte
	return c
}

// Write reads the next piece of the text. It never fails.
func (c *Counter) Write(text []byte) (int, error) {
	for piece := range slices.Chunk(text, maxPiece) {
		// Compact only when at least half can be dropped. That keeps small writes cheap
		// with a long pattern.
		if passed := min(c.at, len(c.buf)); passed >= len(c.buf)-passed {
			c.buf = slices.Delete(c.buf, 0, passed)
			c.at -= passed
			c.origin += int64(passed)
		}
		c.buf = append(c.buf, piece...)
		c.advance()
	}
	return len(text), nil
}

// advance takes all the steps whose windows are there.
func (c *Counter) advance() {
	for c.at+c.length <= len(c.buf) {
		step := c.stepper.try(c.buf[c.at : c.at+c.length])
		c.count.TotalComparisons += int64(step.Comparisons)
		if step.Found {
			c.count.Occurrences++
			if c.count.First < 0 {
				c.count.First = c.origin + int64(c.at)
				c.count.Comparisons = c.count.TotalComparisons
			}
		}
		c.at += step.Shift
		if c.at < len(c.buf) {
			shift, comparisons := c.stepper.skipMismatches(c.buf[c.at:])
			c.at += shift
			c.count.TotalComparisons += int64(comparisons)
		}
	}
}

// Count returns the sums for a text that ends here. More may still be written.
func (c *Counter) Count() Count {
	count := c.count
	if k, ok := c.stepper.(*kmp); ok {
		for step := range k.finish(c.buf, c.at) {
			count.TotalComparisons += int64(step.Comparisons)
		}
	}
	if count.First < 0 {
		count.Comparisons = count.TotalComparisons
	}
	return count
}
