package backtrack

import "cmp"

// bytesPerStep is how many bytes a loop over a table passes in the time of one instruction.
const bytesPerStep = 8

// A budget is the work that a search may still do.
type budget struct {
	steps int
	err   error // why it has given up
}

// charge counts the steps for passing over the bytes between two positions, and returns the second.
func (b *budget) charge(from, to int) int {
	b.steps -= (to - from) / bytesPerStep
	return to
}

func (b *budget) giveUp(cause error) {
	b.err = cmp.Or(b.err, cause)
	b.steps = -1
}
