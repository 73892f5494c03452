package logs

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/format"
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

// Clone returns a copy that a later test does not change.
func (w *Warning) Clone() Warning {
	clone := *w
	if reason, ok := errors.AsType[*condition.IncomparableError](w.Reason); ok {
		clone.Reason = &condition.IncomparableError{Condition: reason.Condition, Value: bytes.Clone(reason.Value)}
	}
	return clone
}

// Err returns the error for a fatal warning about the line with the given number.
func (w *Warning) Err(line int64) error { return &TimeError{fmt.Errorf("line %d: %w", line, w.Reason)} }

// A Cause is a kind of warning. An input gets one of each at most.
type Cause uint8

// The causes.
const (
	DoubtfulTime Cause = iota
	NoFields
	NoLevels
	Incomparable
	firstFault // and one for each of the others
)

// The reasons for warnings about a whole input.
var (
	ErrNoLevels       = errors.New("no line has a level")
	ErrNoStatedLevels = errors.New("no line that matches has a level, as syslog has not written the priorities")
	ErrNoHeader       = errors.New("no row of the table looks like its header, so none was read")
)

// A NoFieldsError tells that no line of an input has any of some fields.
type NoFieldsError struct{ Paths []string }

func (e *NoFieldsError) Error() string {
	if len(e.Paths) == 1 {
		return fmt.Sprintf("no line has the field %q", e.Paths[0])
	}
	return fmt.Sprintf("no line has any of the fields %s", strings.Trim(strings.ReplaceAll(fmt.Sprintf("%q", e.Paths), `" "`, `", "`), "[]"))
}

// A FaultError tells that not all fields of a line could be read.
type FaultError struct{ Fault format.Fault }

func (e FaultError) Error() string { return fmt.Sprint(e.Fault) }

// WarningFor returns the warning for an entry with a fault.
func WarningFor(fault format.Fault) Warning {
	return Warning{Cause: firstFault + Cause(fault), Reason: FaultError{fault}}
}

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
