package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/output"
)

// The errors of inputs that were not searched to their ends.
var (
	ErrInputIsOutput = errors.New("input file is also the output")

	// ErrIdle is the cause of the end of a run whose IdleTimeout has passed.
	ErrIdle = fmt.Errorf("no input for too long: %w", context.DeadlineExceeded)
)

// The notes on inputs of which nothing was lost.
var (
	ErrUnsorted      = errors.New("not sorted by time, so all of it was searched")
	ErrDecodedToUTF8 = errors.New("decoded to UTF-8, so a pattern in the locale's character set may have missed it")
	ErrNotUTF8       = errors.New("not UTF-8, so the pattern may have missed it")
)

// An OptionError tells why one option cannot be obeyed.
type OptionError struct {
	Option conflict.Option
	Err    error
}

func (e *OptionError) Error() string { return fmt.Sprintf("%s: %v", e.Option, e.Err) }

func (e *OptionError) Unwrap() error { return e.Err }

// An UnseenFieldError is the note on a field in a condition that no line had.
type UnseenFieldError struct{ Path string }

func (e *UnseenFieldError) Error() string {
	return fmt.Sprintf("no line that was tested had the field %q", e.Path)
}

// errStopped ends the walk, at a file that was cut short.
var errStopped = errors.New("the search has ended")

// failure returns the message for an input that is not searched to its end.
func failure(rules *filefilter.Rules, name string, err error) output.Message {
	return output.Message{Input: name, Err: err, Failure: rules.Fails(err)}
}

// aboutShard names that option in an error, if there is one.
func aboutShard(err error) error {
	if err == nil {
		return nil
	}
	return &OptionError{Option: "shard", Err: err}
}
