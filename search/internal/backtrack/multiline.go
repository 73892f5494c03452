package backtrack

import (
	"context"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/starts"
)

// Window is how far a multiline match may look from its start.
const Window = MaxLine

// A text has no lines to share out the steps by, and with a line's steps for each start, the time
// could grow with the square of its size. So the starts share them: a start that needs more than
// freeSteps runs up a debt, each byte that the search moves on pays some of it off, and the debt may
// not pass MaxSteps.
const (
	freeSteps    = 256
	StepsPerByte = 256
)

// startsPerCheck is how many starts are tried between two looks at the context.
const startsPerCheck = 4096

// ErrWindow is the error for a match that would look further than [Window].
var ErrWindow = fmt.Errorf("a pattern that needs backtracking can look only %d MiB ahead for a match across lines", Window>>20)

var errRuledOut = errors.New("the filter rules this start out")

var errDebt = errors.New("backtracking across lines takes too long: limit how far a repeat may go, as with {0,1000} in place of *")

// A TextMatcher runs a program over a text that may go on, of which it is shown a part at a time. What it
// finds, and where it gives up, does not depend on those parts.
type TextMatcher struct {
	machine
	cursor starts.Cursor
	filter *filter.Filter // may be nil

	part     []byte
	offset   int64 // of the part
	complete bool  // whether the text ends with it

	ctx    context.Context
	start  int   // that is being tried
	paidAt int64 // the offset at which the debt is paid off, times StepsPerByte
	tried  int   // starts
}

// NewTextMatcher returns a matcher for a multiline program. If its caller skips the starts that a filter rules
// out, it must be given that filter, which must be [filter.Filter.Near].
func NewTextMatcher(prog *Program, f *filter.Filter) *TextMatcher {
	m := &TextMatcher{machine: newMachine(prog), cursor: prog.starts.NewCursor(), filter: f}
	m.approve = m.mayGoOn
	return m
}

// Show gives the matcher the part of the text at an offset. It must end with a whole character.
func (m *TextMatcher) Show(part []byte, offset int64) {
	m.line = line{enc: m.prog.source.Encoding, strays: strayFinder{text: part}}
	m.cursor.Reset(part)
	m.part = part
	m.offset = offset
}

// ClearDebt prepares for a new search.
func (m *TextMatcher) ClearDebt() { m.paidAt = 0 }

// Debt returns the steps that are still owed at an offset.
func (m *TextMatcher) Debt(offset int64) int { return int(max(m.paidAt-offset*StepsPerByte, 0)) }

// A Progress is how far [TextMatcher.Find] has come.
type Progress struct {
	Origin     int  // no match that is still to come is tried from before here
	Start, End int  // of the match that was tried from there, or -1
	Waits      bool // whether it takes more text to go on
}

// Find tries the starts in the part, from one position up to another. With complete, the text ends
// with the part.
func (m *TextMatcher) Find(ctx context.Context, from, until int, goal Goal, complete bool) (Progress, error) {
	m.ctx = ctx
	m.complete = complete
	m.forgetControlFlow()
	start := m.cursor.Next(from)
	for ; start >= 0 && start <= until; start = m.cursor.Next(m.resumeAfter(start)) {
		m.tried++
		if m.tried%startsPerCheck == 0 && ctx.Err() != nil {
			return Progress{Origin: start}, context.Cause(ctx)
		}
		m.cutToWindow(start)
		end := m.try(start, goal)
		switch {
		case m.undecided() && len(m.line.text) < len(m.part):
			return Progress{Origin: start}, ErrWindow
		case m.undecided():
			return Progress{Origin: start, Start: -1, Waits: true}, nil
		case m.err != nil:
			return Progress{Origin: start}, m.err
		case end >= 0:
			return Progress{Origin: start, Start: int(m.groups[0].opened), End: end}, nil
		}
	}
	if start < 0 {
		return Progress{Origin: len(m.part), Start: -1, Waits: true}, nil
	}
	return Progress{Origin: start, Start: -1}, nil
}

// cutToWindow lets the machine see only the window of a start.
func (m *TextMatcher) cutToWindow(start int) {
	limit := min(start+Window, len(m.part))
	for back := 1; back < utf8.UTFMax && !m.line.enc.StartsChar(m.part, limit); back++ {
		limit--
	}
	m.line.text = m.part[:limit]
	m.line.open = !m.complete || limit < len(m.part)
}

// undecided reports whether the last try depends on text that it has not seen.
func (m *TextMatcher) undecided() bool { return m.line.sawEnd && m.line.open }

// try returns the end of the match at a start, or -1.
func (m *TextMatcher) try(start int, goal Goal) (end int) {
	offset := m.offset + int64(start)
	credit := MaxSteps - m.Debt(offset)
	m.start = start
	m.line.sawEnd = false
	m.steps = freeSteps
	m.reserve = credit
	m.err = nil
	m.begin(start)
	end = m.run(m.prog.start, start, goal)
	left := m.steps + m.reserve
	if left > credit && !m.undecided() {
		return end
	}
	switch allowed, certain := m.filterAllows(); {
	case !allowed:
		m.line.sawEnd = !certain
		m.err = nil
		m.forgetControlFlow()
		return -1
	case m.undecided(): // it will be tried again
	case errors.Is(m.err, errSteps), m.err == nil && left <= 0:
		m.err = errDebt
	default:
		m.paidAt = offset*StepsPerByte + int64(MaxSteps-left)
	}
	return end
}

// filterAllows is asked about a start that needs more than its free steps. The caller's filter lets a few
// more starts pass at the edges of a read. Those must not add to the debt, or the size of the reads would
// decide where the search gives up.
func (m *TextMatcher) filterAllows() (allowed, certain bool) {
	if m.filter == nil {
		return true, true
	}
	return m.filter.AllowsStart(m.part[m.start:])
}

// mayGoOn approves more steps for the present start.
func (m *TextMatcher) mayGoOn() error {
	if allowed, _ := m.filterAllows(); !allowed {
		return errRuledOut
	}
	return context.Cause(m.ctx)
}

// resumeAfter returns the next start that (*SKIP) leaves. Only one pattern may have verbs.
func (m *TextMatcher) resumeAfter(start int) int {
	if len(m.verbs.resume) > 0 {
		return max(start+1, m.verbs.resume[0])
	}
	return start + 1
}
