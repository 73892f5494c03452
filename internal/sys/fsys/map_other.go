//go:build !linux

package fsys

import (
	"errors"
	"io"
)

// A Mapper shows parts of an open file as memory. Only on Linux is that known to pay.
type Mapper struct{}

// MapperOf returns that of a file, if it has one.
func MapperOf(io.Reader) (_ Mapper, ok bool) { return Mapper{}, false }

// With calls use with so many bytes from an offset on.
func (Mapper) With(int64, int, func([]byte)) error { return errors.ErrUnsupported }

// PageFaults returns how many the process has had, where that is known.
func PageFaults() int64 { return 0 }
