package backtrack

import (
	"fmt"

	"github.com/sgrep/sgrep/search/internal/starts"
)

// The limits for one line.
const (
	MaxLine    = 4 << 20     // bytes
	MaxSteps   = 200_000_000 // about a second
	MaxChoices = 1 << 18     // remembered at a time; a run such as .* counts as one
	MaxCalls   = 10_000      // within each other
)

// The errors for a line that is past a limit.
var (
	ErrLineTooLong = fmt.Errorf("the line is too long for a pattern that needs backtracking: the limit is %d MiB", MaxLine>>20)
	errSteps       = fmt.Errorf("backtracking takes too long: the limit is %d million steps a line", MaxSteps/1_000_000)
	errChoices     = fmt.Errorf("backtracking goes too deep: the limit is %d open choices", MaxChoices)
	errCalls       = fmt.Errorf("recursion goes too deep: the limit is %d levels", MaxCalls)
)

// A Matcher runs a program over one line at a time.
type Matcher struct {
	prog   *Program
	cursor starts.Cursor
	line   line
	groups []group
	stack  []frame
	calls  callStack
	verbs  verbState
	from   int // where the search began
	depth  int // of atomic groups and look-arounds
	steps  int // left for this line
	err    error
}

// A group is where one has matched. Its new start is held aside until it closes, so that a
// reference from inside it sees the round before. Group 0 has only that: the start of the match.
type group struct{ start, end, opened int32 }

// New returns a matcher for a program.
func New(prog *Program) *Matcher {
	m := &Matcher{prog: prog, cursor: prog.starts.NewCursor(), groups: make([]group, prog.groups+1)}
	m.verbs.resume = make([]int, prog.source.Scopes)
	return m
}

// Reset begins with a new line of at most MaxLine bytes, for which it has so many steps.
func (m *Matcher) Reset(text []byte, steps int) {
	m.line = line{text: text, enc: m.prog.source.Encoding}
	m.cursor.Reset(text)
	m.steps = steps
	m.err = nil
}

// Shrink lets go of the stack and the line.
func (m *Matcher) Shrink() {
	m.stack = nil
	m.calls = callStack{}
	m.Reset(nil, 0)
}

// A Goal says which of the matches at one position is wanted. One that is not
// negative is a position: the preferred match of those that end there.
type Goal int

// The goals that are not positions.
const (
	Preferred Goal = -1
	Longest   Goal = -2
)

// Group returns where a group of the last match is, or -1, -1 if it took no part. It is for a
// program with [AllGroups], and of no use after a search for the Longest.
func (m *Matcher) Group(n int) (start, end int) {
	if n >= len(m.groups) {
		return -1, -1
	}
	return int(m.groups[n].start), int(m.groups[n].end)
}

// Find returns the leftmost match that starts at from or later, or -1, -1. Until the next
// Reset, from must not go back.
func (m *Matcher) Find(from int, goal Goal) (start, end int, err error) {
	m.from = from
	m.forgetControlFlow()
	for start = m.cursor.Next(from); start >= 0 && m.err == nil; start = m.cursor.AfterFailure(start) {
		m.begin(start)
		end = m.run(m.prog.start, start, goal)
		if end >= 0 && m.err == nil {
			return int(m.groups[0].opened), end, nil
		}
	}
	return -1, -1, m.err
}

// begin prepares for a match at start.
func (m *Matcher) begin(start int) {
	for i := range m.groups {
		m.groups[i] = group{start: -1, end: -1, opened: int32(start)}
	}
	m.stack = m.stack[:0]
}

// forgetControlFlow prepares for a search. A start that fails leaves no call behind.
func (m *Matcher) forgetControlFlow() {
	clear(m.verbs.resume)
	m.calls.reset()
}
