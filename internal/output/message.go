package output

import (
	"errors"
	"fmt"
)

// A Message is something that is said of an input, beside the output.
type Message struct {
	Input string
	Line  int64 // from 1, or 0 if it is not about one line
	Err   error

	// Failure tells that some of the input was not searched. Otherwise it is only a note.
	Failure bool
}

// ErrBinaryMatches is the note for an input with a selected line that was not printed.
var ErrBinaryMatches = errors.New("binary file matches")

// A BinaryRestError is the note for an input of which all lines were asked for, and
// those from a NUL on were not printed.
type BinaryRestError struct{ Offset int64 }

func (e *BinaryRestError) Error() string {
	return fmt.Sprintf("not all lines are shown, as a NUL byte at offset %d makes it binary", e.Offset)
}
