package cli

import (
	"errors"
	"fmt"

	"github.com/sgrep/sgrep/internal/input/bucket"
	"github.com/sgrep/sgrep/internal/output"
)

// An outageReporter shortens the messages about objects in a row that have failed for one cause. It names the first at
// once, and the others as a range.
type outageReporter struct {
	output.Console
	latest *bucket.OutageError

	// The objects that have not been named yet.
	count       int
	first, last string
}

// Report implements [output.Console].
func (r *outageReporter) Report(m output.Message) {
	outage, ok := errors.AsType[*bucket.OutageError](m.Err)
	if ok && r.latest != nil && outage.Place == r.latest.Place+1 && outage.Error() == r.latest.Error() {
		if r.count == 0 {
			r.first = m.Input
		}
		r.count++
		r.last = m.Input
	} else {
		r.nameRange()
		r.Console.Report(m)
	}
	r.latest = outage
}

// nameRange reports the objects that have not been named yet.
func (r *outageReporter) nameRange() {
	switch {
	case r.count == 1:
		r.Console.Report(output.Message{Input: r.first, Err: r.latest, Failure: true})
	case r.count > 1:
		err := fmt.Errorf("none of the %d objects from this one to %s was searched: %w", r.count, r.last, r.latest)
		r.Console.Report(output.Message{Input: r.first, Err: err, Failure: true})
	}
	r.count = 0
}
