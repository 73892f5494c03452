package stage

// An outcome is what a pattern has made of one line, or of the lines of a unit so far.
type outcome struct {
	matched bool
	gaveUp  error // for the first line that could not be decided
	line    int64 // the number of that line
}

// add takes in the outcome for the line with the given number.
func (o *outcome) add(more outcome, line int64) {
	o.matched = o.matched || more.matched
	if o.gaveUp == nil && more.gaveUp != nil {
		o.gaveUp = more.gaveUp
		o.line = line
	}
}

// A verdict says whether a unit is selected. The verdict of several tests that must all
// hold is the least of theirs, so the order of the tests does not matter.
type verdict uint8

const (
	rejected verdict = iota
	pending          // a later line of the unit may decide
	doubtful         // a line that was given up on would have decided
	accepted
)

// verdict returns what the outcome means for a unit that must match, or if negated, must not.
func (o *outcome) verdict(negated, unitEnded bool) verdict {
	switch {
	case o.matched && negated:
		return rejected
	case o.matched:
		return accepted
	case !unitEnded:
		return pending
	case o.gaveUp != nil:
		return doubtful
	case negated:
		return accepted
	}
	return rejected
}
