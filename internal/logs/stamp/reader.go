// Package stamp reads the times that the lines of a log carry.
//
// A stamp at the start of a line, or in a time field, is beyond doubt, and logs that
// several programs write to have those in several formats. Anything else may be a
// date in a message or in a stack trace. It counts only if it is of the kind that a
// [Reader] has learnt from the log's first lines.
package stamp

import (
	"bytes"
	"errors"
	"strings"
	"time"
)

const (
	// MaxReach is how much of a line of fields is looked at, and minReach of any other.
	MaxReach = 16 << 10
	minReach = 512

	// enough is the number of stamps of one kind that settles the matter, and
	// patience the number of lines that may pass until then.
	enough   = 16
	patience = 10_000
)

// Why a log's times cannot be told.
var (
	ErrNone      = errors.New("no time stamp in a known format")
	ErrNoneFits  = errors.New("no time stamp fits the layout")
	ErrAmbiguous = errors.New("the day and the month of its time stamps may be in either order")
)

// A Reader reads the stamps of one log. While it is [Reader.Learning] it must be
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
	format *format // nil in a field, where the name vouches for any
	place  place
	prose  bool // whether words of a message come before it
}

func (k kind) ambiguous() bool { return k.format != nil && k.format.ambiguous }

// sure reports whether text seldom looks like such a stamp by chance.
func (k kind) sure() bool {
	return k.place == field || k.format.distinct || k.place == leading && !k.format.bare
}

type candidate struct {
	kind
	votes int
	words int // the most that came before one of its stamps
}

// score counts a stamp for less, the likelier text is to look like it by chance.
func (c *candidate) score() int {
	switch {
	case c.sure():
		return 8 * c.votes
	case c.prose, c.format.bare:
		return c.votes
	}
	return 3 * c.votes
}

// covers reports whether a stamp is like the candidate's. What goes before a stamp
// varies, but less than a message does.
func (c *candidate) covers(s *sighting) bool {
	return s.format == c.format && (s.place == leading || c.place == inside && (c.prose || !s.prose) && s.words <= 2*c.words)
}

// Reset readies the reader for a log that was last changed at the given time, or
// with the zero time, is still being written. Stamps without a zone are in zone.
func (r *Reader) Reset(layout Layout, zone *time.Location, changed time.Time) {
	*r = Reader{calendar: newCalendar(zone, changed), formats: known, candidates: r.candidates[:0]}
	if layout != "" {
		trimmed := Layout(strings.TrimLeft(string(layout), " "))
		r.formats = []format{{layouts: []Layout{trimmed}, indented: trimmed != layout}}
	}
}

// Reach returns how much is looked at of a line that starts with head. That may grow
// with head, until head is as long.
func Reach(head []byte) int {
	if len(head) >= minReach && (head[0] == '{' || bytes.IndexByte(head[:minReach], '=') >= 0) {
		return MaxReach
	}
	return minReach
}

// Learning reports whether the kind of stamp is still open.
func (r *Reader) Learning() bool { return !r.learnt }

// Read returns the time of a line, if it has a stamp. After an error, the log's
// times cannot be told.
func (r *Reader) Read(line []byte) (_ time.Time, stamped bool, err error) {
	var s sighting
	stamped = s.find(line[:min(len(line), Reach(line))], r.formats)
	if !r.learnt {
		if stamped {
			r.vote(&s)
		}
		if r.lines++; len(r.candidates) > 0 && r.candidates[0].votes >= enough || r.outOfPatience() {
			err = r.Err()
			r.learnt = err == nil
		}
	}
	if !stamped || s.ambiguous() || !s.sure() && !r.candidates[0].covers(&s) {
		return time.Time{}, false, err
	}
	return r.resolve(&s.civil), true, err
}

// outOfPatience waits for ever for a layout that was asked for: that is the way to
// read a log whose stamps start late.
func (r *Reader) outOfPatience() bool {
	return r.lines >= patience && (len(r.candidates) > 0 || !r.custom())
}

func (r *Reader) custom() bool { return len(r.formats) == 1 }

// vote counts a stamp for its kind. So a banner does not decide for the whole log.
func (r *Reader) vote(s *sighting) {
	i := 0
	for i < len(r.candidates) && r.candidates[i].kind != s.kind {
		i++
	}
	if i == len(r.candidates) {
		r.candidates = append(r.candidates, candidate{kind: s.kind})
	}
	c, leader := &r.candidates[i], &r.candidates[0]
	c.votes, c.words = c.votes+1, max(c.words, s.words)
	if c.score() > leader.score() {
		*c, *leader = *leader, *c
	}
}

// Err tells why the times of the lines so far cannot be told, or is nil.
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
