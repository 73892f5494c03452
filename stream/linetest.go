package stream

import (
	"github.com/sgrep/sgrep/search"
)

// A lineTest tells whether any one line of a piece matches a pattern.
type lineTest struct {
	matcher *search.Matcher
	begun   bool // whether the matcher has had a part of the line under way

	// The outcome for the piece's first line, if that began in an earlier piece.
	carried, matched bool
	err              error
}

func (t *lineTest) reset() {
	t.matcher.Reset(search.File)
	t.begun = false
}

func (t *lineTest) scan(text []byte) (matched bool, err error) {
	var end [1]int
	lines, _, err := t.matcher.Scan(text, end[:])
	return lines > 0, err
}

func (t *lineTest) enter(rest []byte) {
	if t.carried, t.begun = t.begun, false; t.carried {
		t.matched, t.err = t.scan(rest)
	}
}

func (t *lineTest) carry(part []byte) {
	if len(part) > 0 {
		t.begun = true
		_, _ = t.scan(part) // there is no outcome before the line's end
	}
}

// matches tests the line that has piece[start:end] as its last part.
func (t *lineTest) matches(piece []byte, start, end int) (bool, error) {
	if start == 0 && t.carried {
		return t.matched, t.err
	}
	return t.scan(piece[start : end+1])
}
