package ignore

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/input/glob"
)

// A Fault is why an ignore file, or one of its rules, is not obeyed.
type Fault struct {
	File  string
	Line  int // from 1, or 0 for all of the file
	Cause error
	Above bool // whether the file is in a directory above the start of the walk
}

func (f Fault) Error() string {
	if f.Line == 0 {
		return fmt.Sprintf("%s: %v", f.File, f.Cause)
	}
	return fmt.Sprintf("%s: line %d: %v", f.File, f.Line, f.Cause)
}

func (f Fault) Unwrap() error { return f.Cause }

// Faults are those of the ignore files that were read for one directory.
type Faults []Fault

// join returns nil for none.
func (f Faults) join() error {
	causes := make([]error, len(f))
	for i, fault := range f {
		causes[i] = fault
	}
	return errors.Join(causes...)
}

// Split returns each [Fault] that an error of a [Stack] has, and any other error as it is.
func Split(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && errors.As(err, new(Fault)) {
		return joined.Unwrap()
	}
	return []error{err}
}

// AddFile adds the rules of an ignore file in the extended dialect, and returns its faults. Like
// ripgrep, it stops at a line that is not UTF-8.
func AddFile(rules *glob.Rules, name, content string, anyCase bool) (faults Faults) {
	number := 0
	for line := range strings.Lines(strings.TrimPrefix(content, "\ufeff")) {
		number++
		if !utf8.ValidString(line) {
			break
		}
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		if err := rules.AddLine(line, glob.Extended{AnyCase: anyCase, OpenBrackets: true}); err != nil {
			faults = append(faults, Fault{File: name, Line: number, Cause: err})
		}
	}
	return faults
}
