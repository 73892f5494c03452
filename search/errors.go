package search

import "fmt"

// A SyntaxError is a fault in a pattern.
type SyntaxError struct {
	Index  int    // of the pattern in the list given to [Compile]
	Offset int    // of the fault in that pattern, in bytes
	Cause  string // such as "unmatched ["

	// In [Rust] syntax, Length is that of the fault in bytes, and Earlier is what it repeats, such as a name.
	Length  int
	Earlier struct{ Offset, Length int }
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("%s, at offset %d of pattern %d", e.Cause, e.Offset, e.Index+1)
}

// A LimitError tells that a line was given up on, because matching it needs
// backtracking and that would take too much time or memory. Other lines can
// still be matched.
type LimitError struct{ cause error }

func (e *LimitError) Error() string { return e.cause.Error() }
