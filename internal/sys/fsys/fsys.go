// Package fsys is the file system as a fast tree walk needs it: files are opened
// relative to their directory, so that no path is too long, and with no system
// call or allocation beyond the open itself.
//
// That holds on Linux. Elsewhere the same interface rests on package os.
package fsys

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"syscall"
)

// Unknown is the type of an entry whose file system does not tell.
const Unknown = fs.ModeIrregular

// An ID tells a file from the others that exist at the same time.
type ID struct{ device, inode uint64 }

// Links says whether a name that is a symbolic link stands for its target.
type Links bool

// The two ways to treat a link.
const (
	Follow   Links = true
	NoFollow Links = false
)

// Cause returns what went wrong, without the operation and path that package os
// puts in front. Callers name the input in their own way.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Describe words an error as the C library does, since scripts look for
// "Permission denied" and "No such file or directory".
func Describe(err error) string {
	err = Cause(err)
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok {
		return err.Error()
	}
	cause := errno.Error()
	return strings.Replace(err.Error(), cause, strings.ToUpper(cause[:1])+cause[1:], 1)
}

// TempFile returns a temporary file that only its owner can read, and that
// disappears when it is closed, however the process ends.
func TempFile() (*os.File, error) {
	if file, err := openUnnamed(); err == nil {
		return file, nil
	}
	file, err := os.CreateTemp("", "sgrep-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}
