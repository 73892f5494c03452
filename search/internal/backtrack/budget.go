package backtrack

import (
	"cmp"
)

// How many bytes are passed in the time of one instruction.
const (
	bytesPerStep       = 8   // by a loop over a table
	vectorBytesPerStep = 256 // by a vector scan
)

// nestingSteps is what it costs to enter and leave a look-around or an atomic group.
const nestingSteps = 8

// stepsPerDraw take a few milliseconds.
const stepsPerDraw = 1 << 20

// A budget is the work that a search may still do. If it has a reserve, it takes its steps from
// that a few at a time, and asks for approval each time.
type budget struct {
	steps   int
	reserve int
	approve func() error
	err     error // why it has given up
}

// hasSteps reports whether the search may go on.
func (b *budget) hasSteps() bool { return b.steps > 0 || b.draw() }

// draw takes steps from the reserve, and reports whether there were enough.
func (b *budget) draw() bool {
	if b.reserve == 0 {
		return false
	}
	if err := b.approve(); err != nil {
		b.giveUp(err)
		return false
	}
	drawn := min(stepsPerDraw-b.steps, b.reserve)
	b.reserve -= drawn
	b.steps += drawn
	return b.steps > 0
}

// charge counts the steps for passing over the bytes between two positions, and returns the second.
func (b *budget) charge(from, to int) int {
	b.steps -= (to - from) / bytesPerStep
	return to
}

// halt ends the search.
func (b *budget) halt() {
	b.steps = -1
	b.reserve = 0
}

func (b *budget) giveUp(cause error) {
	b.err = cmp.Or(b.err, cause)
	b.halt()
}
