package sgrep

import (
	"errors"
	"fmt"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// An InputError tells why an input was not searched to its end, or not all of its selected
// lines were given. The search goes on with the other inputs.
//
// Its cause is one of the errors of this package or of package stream, a [*search.LimitError],
// the cause of the context's end, or an error of the system such as [fs.ErrNotExist].
type InputError struct {
	Input string // its name; empty in a warning about all inputs
	Line  int64  // from 1, if the error is about one line
	Err   error
}

func (e *InputError) Error() string {
	if e.Input == "" {
		return e.Err.Error()
	}
	if e.Line > 0 {
		return fmt.Sprintf("%s:%d: %v", e.Input, e.Line, e.Err)
	}
	return fmt.Sprintf("%s: %v", e.Input, e.Err)
}

func (e *InputError) Unwrap() error { return e.Err }

// Some causes of an [InputError], for [errors.Is].
var (
	// ErrBinary tells that an input has a selected line that was not given, as it is binary.
	// See [Options.Binary].
	ErrBinary = output.ErrBinaryMatches

	// ErrCompressed tells that compressed data is corrupt, is cut short, or cannot be read.
	ErrCompressed = unpack.ErrCompressed

	// ErrInputIsOutput tells that an input is the file that [Searcher.Print] writes to.
	ErrInputIsOutput = pipeline.ErrInputIsOutput

	// ErrNoTimestamps tells that a query needs timestamps, and an input has none in a known format.
	ErrNoTimestamps = stamp.ErrNone

	// ErrLayoutMismatch tells that an input has none in the query's layout.
	ErrLayoutMismatch = stamp.ErrNoneFits

	// ErrNoTimeField tells that an input has none in the query's field.
	ErrNoTimeField = stamp.ErrNoField

	// ErrAmbiguousDates tells that the day and the month of its timestamps may be in either order,
	// and that the two would select different lines.
	ErrAmbiguousDates = stamp.ErrAmbiguous
)

// A warner is [Options.Warn].
type warner func(*InputError)

// errorOf returns the error for a message. A note that loses nothing goes to the warner instead.
func (w warner) errorOf(m output.Message) error {
	err := &InputError{Input: m.Input, Line: m.Line, Err: m.Err}
	if m.Failure || errors.Is(m.Err, ErrBinary) {
		return err
	}
	if w != nil {
		w(err)
	}
	return nil
}
