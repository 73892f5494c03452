package pipeline

import (
	"context"
	"errors"
	"fmt"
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

// A CutShortError tells that the run ended before an input that has an end was read to it.
type CutShortError struct{ Cause error }

func (e *CutShortError) Error() string { return "cut short by " + e.Cause.Error() }

func (e *CutShortError) Unwrap() error { return e.Cause }

// An UnseenFieldError is the note on a field in a condition that no line had.
type UnseenFieldError struct{ Path string }

func (e *UnseenFieldError) Error() string {
	return fmt.Sprintf("no line that was tested had the field %q", e.Path)
}

// A ListError tells that a list of paths could not be read to its end.
type ListError struct{ Cause error }

func (e *ListError) Error() string { return e.Cause.Error() }

// errStopped ends the walk, at a file that was cut short.
var errStopped = errors.New("the search has ended")
