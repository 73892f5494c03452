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

// A Matcher searches one line at a time: it has its machine try each position at which a match may start.
type Matcher struct {
	machine
	cursor starts.Cursor
}

// New returns a matcher for a program.
func New(prog *Program) *Matcher {
	return &Matcher{machine: newMachine(prog), cursor: prog.starts.NewCursor()}
}

// Reset begins with a new line of at most MaxLine bytes, for which it has so many steps.
func (m *Matcher) Reset(text []byte, steps int) {
	m.line = line{text: text, enc: m.prog.source.Encoding, strays: strayFinder{text: text}}
	m.cursor.Reset(text)
	m.Allow(steps)
}

// Allow gives the matcher so many steps for a further search in the same line.
func (m *Matcher) Allow(steps int) { m.budget = budget{steps: steps} }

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
