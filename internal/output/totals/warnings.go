package totals

import (
	"fmt"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/output"
)

// maxValue is the longest value that is counted.
const maxValue = budget.CountedValue

var errLongValue = fmt.Errorf("a value was not counted: it is longer than %d MiB, or its line is too long to read its fields", maxValue>>20)

// An UnseenFieldError is the note on a field that no selected entry had.
type UnseenFieldError struct{ Path string }

func (e *UnseenFieldError) Error() string {
	return fmt.Sprintf("no selected line has the field %q", e.Path)
}

// warn tells what is doubtful about the whole result. If no field at all has come up, each input has been warned of.
func (c *collector) warn(r *ranking) {
	plan := c.shape.plan
	var unseen []string
	anySeen := false
	for i, path := range plan.Fields {
		switch {
		case logs.BuiltinOf(path) != logs.NotBuiltin:
		case c.store.seen.has(i):
			anySeen = true
		case plan.Needs(i):
			unseen = append(unseen, path)
		}
	}
	if anySeen {
		for _, path := range unseen {
			c.Report(output.Message{Err: &UnseenFieldError{Path: path}})
		}
	}
	for _, path := range r.mixed {
		const text = "the field %q has values of several kinds in one group, such as 7 and 5s, which were all taken as seconds or bytes; --where can pick one kind"
		c.Report(output.Message{Err: fmt.Errorf(text, path)})
	}
}
