// Package stamp reads the times that the lines of a log carry.
//
// A timestamp at the start of a line, or in a time field, is taken as certain, in any
// known format: a log that several programs write to mixes formats. Anything else may
// be a date in a message or in a stack trace. It counts only if it is of the kind that
// a [Reader] has learnt from the log's first lines.
package stamp

import (
	"bytes"
	"errors"
	"strings"
	"time"
)

const (
	// MaxReach is how many bytes of a JSON or logfmt line are looked at, and minReach
	// how many of any other line.
	MaxReach = 16 << 10
	minReach = 512

	// Learning ends after votesToLearn timestamps of one kind, or else after
	// maxLearningLines lines.
	votesToLearn     = 16
	maxLearningLines = 10_000
)

// The reasons why a log's times cannot be read.
var (
	ErrNone      = errors.New("no time stamp in a known format")
	ErrNoneFits  = errors.New("no time stamp fits the layout")
	ErrAmbiguous = errors.New("the day and the month of its time stamps may be in either order")
)

// A Reader reads the timestamps of one log. While it is [Reader.Learning] it must be
// given each line once, in order; afterwards, any lines.
type Reader struct {
	calendar
	formats []format

	learnt     bool
	lines      int
	candidates []candidate // the one in the lead comes first
}

// A kind is a format in a place.
type kind struct {
	format *format // nil in a field, where the field's name makes any format acceptable
	place  place
	prose  bool // whether words of a message come before it
}

func (k kind) ambiguous() bool { return k.format != nil && k.format.ambiguous }

// reliable reports whether text seldom looks like such a timestamp by chance.
func (k kind) reliable() bool {
	return k.place == field || k.format.distinct || k.place == leading && !k.format.bareNumber
}

// A candidate is a kind of timestamp that the log may turn out to have.
type candidate struct {
	kind
	votes int
	words int // the most words that came before one of its timestamps
}

// score weighs the votes. The likelier other text is to look like this kind of
// timestamp by chance, the less a vote counts.
func (c *candidate) score() int {
	switch {
	case c.reliable():
		return 8 * c.votes
	case c.prose, c.format.bareNumber:
		return c.votes
	}
	return 3 * c.votes
}

// accepts reports whether a timestamp is like the candidate's. What goes before a timestamp
// varies, but less than a message does.
func (c *candidate) accepts(m *match) bool {
	return m.format == c.format && (m.place == leading || c.place == inside && (c.prose || !m.prose) && m.words <= 2*c.words)
}

// Reset prepares the reader for a log that was last changed at the given time. The
// zero time means that it is still being written. Timestamps without a zone are in zone.
func (r *Reader) Reset(layout Layout, zone *time.Location, changed time.Time) {
	*r = Reader{calendar: newCalendar(zone, changed), formats: knownFormats, candidates: r.candidates[:0]}
	if layout != "" {
		trimmed := Layout(strings.TrimLeft(string(layout), " "))
		r.formats = []format{{layouts: []Layout{trimmed}, indented: trimmed != layout}}
	}
}

// Reach returns how many bytes are looked at in a line that starts with head. The
// result may grow as head does, and is final once head is at least that long.
func Reach(head []byte) int {
	if len(head) >= minReach && (head[0] == '{' || bytes.IndexByte(head[:minReach], '=') >= 0) {
		return MaxReach
	}
	return minReach
}

// Learning reports whether the kind of timestamp is still undecided.
func (r *Reader) Learning() bool { return !r.learnt }

// Read returns the time of a line, if it has a timestamp. After an error, the log's
// times cannot be read.
func (r *Reader) Read(line []byte) (_ time.Time, stamped bool, err error) {
	var m match
	stamped = m.find(line[:min(len(line), Reach(line))], r.formats)
	if !r.learnt {
		if stamped {
			r.vote(&m)
		}
		r.lines++
		if len(r.candidates) > 0 && r.candidates[0].votes >= votesToLearn || r.outOfPatience() {
			err = r.Err()
			r.learnt = err == nil
		}
	}
	if !stamped || m.ambiguous() || !m.reliable() && !r.candidates[0].accepts(&m) {
		return time.Time{}, false, err
	}
	return r.resolve(&m.civil), true, err
}

// outOfPatience reports whether learning has gone on for too many lines. With a
// layout from the user, it waits for the first timestamp without limit: that is how
// to read a log whose timestamps start late.
func (r *Reader) outOfPatience() bool {
	return r.lines >= maxLearningLines && (len(r.candidates) > 0 || !r.custom())
}

func (r *Reader) custom() bool { return len(r.formats) == 1 }

// vote counts a timestamp for its kind. Voting keeps a date in a banner from deciding
// for the whole log.
func (r *Reader) vote(m *match) {
	i := 0
	for i < len(r.candidates) && r.candidates[i].kind != m.kind {
		i++
	}
	if i == len(r.candidates) {
		r.candidates = append(r.candidates, candidate{kind: m.kind})
	}
	c := &r.candidates[i]
	leader := &r.candidates[0]
	c.votes++
	c.words = max(c.words, m.words)
	if c.score() > leader.score() {
		*c, *leader = *leader, *c
	}
}

// Err tells why the times of the lines so far cannot be read, or is nil.
func (r *Reader) Err() error {
	switch {
	case r.lines == 0:
		return nil
	case len(r.candidates) == 0 && r.custom():
		return ErrNoneFits
	case len(r.candidates) == 0:
		return ErrNone
	case r.candidates[0].ambiguous():
		return ErrAmbiguous
	}
	return nil
}
