package logs

import (
	"fmt"
	"sync/atomic"
)

// A TimeError ends a search that needs the times of the lines, and cannot tell them.
type TimeError struct{ cause error }

func (e *TimeError) Error() string { return e.cause.Error() }

func (e *TimeError) Unwrap() error { return e.cause }

// A Warning is a reason why an input may have been misread.
type Warning struct {
	Reason error
	Line   int64 // that gave the reason; zero for the one at hand
	Cause  Cause
	Fatal  bool // whether there is no likely answer, so that the search must end
}

// Err returns the error for a fatal warning about the line with the given number.
func (w *Warning) Err(line int64) error { return &TimeError{fmt.Errorf("line %d: %w", line, w.Reason)} }

// A Cause is a kind of warning. An input gets one of each at most.
type Cause uint8

// The causes.
const (
	DoubtfulTime Cause = iota
)

// Warned is the causes that an input has had a warning for. Any thread may ask it.
type Warned struct{ causes atomic.Uint32 }

// Reset is for a new input.
func (w *Warned) Reset() { w.causes.Store(0) }

// Matters reports whether a warning, which may be nil, would be given or would end the search.
func (w *Warned) Matters(warning *Warning) bool {
	return warning != nil && (warning.Fatal || w.causes.Load()>>warning.Cause&1 == 0)
}

// Add notes that a warning has been given.
func (w *Warned) Add(warning *Warning) { w.causes.Or(1 << warning.Cause) }
