package ignore

import (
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
}

func (f Fault) String() string {
	if f.Line == 0 {
		return fmt.Sprintf("%s: %v", f.File, f.Cause)
	}
	return fmt.Sprintf("%s: line %d: %v", f.File, f.Line, f.Cause)
}

// A FaultsError has those of the ignore files that were read for one directory.
type FaultsError struct {
	Faults []Fault
	Above  bool // whether any is that of a rule in a directory above the start of the walk
}

func (e *FaultsError) Error() string {
	texts := make([]string, len(e.Faults))
	for i, fault := range e.Faults {
		texts[i] = fault.String()
	}
	return strings.Join(texts, "; ")
}

// errorOf returns nil for no faults.
func errorOf(faults []Fault, above bool) error {
	if len(faults) == 0 {
		return nil
	}
	return &FaultsError{Faults: faults, Above: above}
}

// AddFile adds the rules of an ignore file in the extended dialect, and returns its faults. Like
// ripgrep, it stops at a line that is not UTF-8.
func AddFile(rules *glob.Rules, name, content string, anyCase bool) (faults []Fault) {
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
