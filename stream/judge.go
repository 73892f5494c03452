package stream

import (
	"cmp"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// A judge is what one run needs to answer a query. The pattern's own matcher reads
// all the input, and the judge only the lines that this puts forward, and those that
// span pieces.
type judge struct {
	*Query
	tests    []lineTest // those below, end to end
	and, not []lineTest
	start    *lineTest // nil unless records start at a pattern
	clock    *clock    // nil unless stamps are needed
	layout   stamp.Layout
	selected []int // scratch for sift
	records
}

func newJudge(q *Query) *judge {
	j := &judge{Query: q}
	for _, pattern := range q.patterns() {
		j.tests = append(j.tests, lineTest{matcher: pattern.NewMatcher()})
	}
	j.and, j.not = j.tests[:len(q.And)], j.tests[len(q.And):][:len(q.Not)]
	if q.Records && q.RecordStart != nil {
		j.start = &j.tests[len(j.tests)-1]
	}
	if q.windowed() || q.Records && j.start == nil {
		j.clock = new(clock)
		j.layout, _ = stamp.ParseLayout(q.Layout) // it is sound, or empty
	}
	return j
}

// reset readies the judge for an input that was last changed at the given time.
func (j *judge) reset(changed time.Time) {
	for i := range j.tests {
		j.tests[i].reset()
	}
	if j.records = (records{met: j.met, earlier: j.earlier[:0]}); j.clock != nil {
		j.clock.reset(j.layout, cmp.Or(j.Zone, time.Local), changed)
	}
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
