package backtrack

import (
	"fmt"
	"unicode/utf8"
)

// Window is how far a multiline match may look from its start.
const Window = MaxLine

// ErrWindow is the error for a match that would look further.
var ErrWindow = fmt.Errorf("a pattern that needs backtracking can look only %d MiB ahead for a match across lines", Window>>20)

// A Progress is how far [Matcher.FindSoFar] has come.
type Progress struct {
	Origin     int  // no match that is still to come is tried from before here
	Start, End int  // of the match that was tried from there, or -1
	Waits      bool // whether it takes more text to go on
}

// FindSoFar is Find for a text that may go on, unless it is complete, and that ends with a whole
// character. It tries the starts up to until. Each gets all the steps of a line, and sees only its
// own window, so the outcome does not depend on how much of the text has come.
func (m *Matcher) FindSoFar(from, until int, goal Goal, complete bool) (Progress, error) {
	l := &m.line
	text := l.text
	l.isValid() // of all of it, before it is cut
	defer func() { l.text = text }()
	m.forgetControlFlow()
	start := m.cursor.Next(from)
	for ; start >= 0 && start <= until; start = m.cursor.Next(m.resumeAfter(start)) {
		limit := min(start+Window, len(text))
		for back := 1; back < utf8.UTFMax && !l.enc.StartsChar(text, limit); back++ {
			limit--
		}
		l.text = text[:limit]
		l.sawEnd = false
		l.open = !complete || limit < len(text)
		m.steps = MaxSteps
		m.err = nil
		m.begin(start)
		end := m.run(m.prog.start, start, goal)
		undecided := l.sawEnd && l.open
		switch {
		case undecided && limit < len(text):
			return Progress{Origin: start}, ErrWindow
		case undecided:
			return Progress{Origin: start, Start: -1, Waits: true}, nil
		case m.err != nil:
			return Progress{Origin: start}, m.err
		case end >= 0:
			return Progress{Origin: start, Start: int(m.groups[0].opened), End: end}, nil
		}
	}
	if start < 0 {
		return Progress{Origin: len(text), Start: -1, Waits: true}, nil
	}
	return Progress{Origin: start, Start: -1}, nil
}

// resumeAfter returns the next start that (*SKIP) leaves. Only one pattern may have verbs.
func (m *Matcher) resumeAfter(start int) int {
	if len(m.verbs.resume) > 0 {
		return max(start+1, m.verbs.resume[0])
	}
	return start + 1
}
