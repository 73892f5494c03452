package bucket

import "errors"

var (
	errBeforeStart = errors.New("the offset is before the start of the object")
	errBrotli      = errors.New("the object has the Content-Encoding br, and Brotli cannot be read")
)

// An OutageError tells that an object could not be opened, for a cause that the next ones are likely to meet too.
type OutageError struct {
	Cause error
	Place int64 // of the object, among all that the run has come to
}

func (e *OutageError) Error() string { return e.Cause.Error() }

func (e *OutageError) Unwrap() error { return e.Cause }
