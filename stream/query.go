package stream

import (
	"cmp"
	"time"

	"github.com/sgrep/sgrep/internal/stamp"
	"github.com/sgrep/sgrep/search"
)

// A Query is what is asked of a log beside the pattern. All its patterns must have
// the same terminator as that one.
type Query struct {
	// To be selected, a line or record must also match each of And, and none of
	// Not. [Options.Invert] does not turn these around, nor the window of time.
	And, Not []*search.Pattern

	// Records makes the unit that is selected, counted and given as context a
	// record: the lines from one that matches RecordStart, or if that is nil, from
	// one with a time stamp, up to the next. It has the time of its first line.
	Records     bool
	RecordStart *search.Pattern

	// Since and Until, unless they are zero, select only times from the one and
	// before the other. A line without a stamp has the time of the one above it.
	// The format of the stamps is found from the first lines of each input.
	Since, Until time.Time

	// Layout, unless it is empty, is the stamps' format in strftime's terms.
	Layout string

	// Zone is that of stamps that name none. Nil means the local one.
	Zone *time.Location

	// Sorted promises that no line is more than [Slack] older than one above it.
	// Of a file, only the window is then read. See [Result.Unsorted].
	Sorted bool
}

// Slack is how much disorder [Query.Sorted] allows.
const Slack = time.Minute

// A StampError ends a search that needs the times of the lines, and cannot tell them.
type StampError struct{ cause error }

func (e *StampError) Error() string { return e.cause.Error() }

func (e *StampError) Unwrap() error { return e.cause }

func (q *Query) windowed() bool { return !q.Since.IsZero() || !q.Until.IsZero() }

// A judge is what one run needs to answer a query. The pattern's own matcher reads
// all the input, and the judge only the lines that this puts forward, and those that
// span pieces.
type judge struct {
	*Query
	tests    []lineTest // those below, end to end
	and, not []lineTest
	start    *lineTest // nil unless records start at a pattern
	clock    *clock    // nil unless stamps are needed
	selected []int     // scratch for sift
	records
}

func newJudge(q *Query) *judge {
	j := &judge{Query: q}
	for _, patterns := range [][]*search.Pattern{q.And, q.Not, {q.RecordStart}} {
		for _, pattern := range patterns {
			if pattern != nil {
				j.tests = append(j.tests, lineTest{matcher: pattern.NewMatcher()})
			}
		}
	}
	j.and, j.not = j.tests[:len(q.And)], j.tests[len(q.And):][:len(q.Not)]
	if q.Records && q.RecordStart != nil {
		j.start = &j.tests[len(j.tests)-1]
	}
	if q.windowed() || q.Records && j.start == nil {
		j.clock = new(clock)
	}
	return j
}

// reset readies the judge for an input that was last changed at the given time.
func (j *judge) reset(changed time.Time) (err error) {
	for i := range j.tests {
		j.tests[i].reset()
	}
	j.records = records{met: j.met, earlier: j.earlier[:0]}
	if j.clock == nil {
		return nil
	}
	var layout stamp.Layout
	if j.Layout != "" {
		if layout, err = stamp.ParseLayout(j.Layout); err != nil {
			return &StampError{err}
		}
	}
	j.clock.reset(layout, cmp.Or(j.Zone, time.Local), changed)
	return nil
}

// enter begins on a piece whose first line ends at the given index.
func (j *judge) enter(piece []byte, end int) {
	for i := range j.tests {
		j.tests[i].enter(piece[:end+1])
	}
	if j.clock != nil {
		j.clock.enter(piece, end)
	}
}

// carry takes the part of a line with which a piece ends.
func (j *judge) carry(part []byte) {
	for i := range j.tests {
		j.tests[i].carry(part)
	}
	if j.clock != nil {
		j.clock.carry(part)
	}
}

func (j *judge) shrink() {
	for i := range j.tests {
		j.tests[i].matcher.Shrink()
	}
	if j.selected = nil; j.clock != nil {
		j.clock.piece = nil
	}
}

// inWindow reports whether the line that the clock has come to is of a wanted time.
func (j *judge) inWindow() bool {
	if !j.windowed() {
		return true
	}
	return j.clock.known && !j.clock.time.Before(j.Since) && (j.Until.IsZero() || j.clock.time.Before(j.Until))
}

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
