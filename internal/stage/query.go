package stage

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/search"
)

// A Query is what is asked of a log beside the pattern. All its patterns must have
// the same terminator as that one.
type Query struct {
	// To be selected, a line or record must also match each of And, and none of
	// Not. [Options.Invert] does not turn these around, nor the window of time.
	And, Not []*search.Pattern

	// Where has conditions on the fields of JSON, logfmt or an access log, such as "level=error"
	// or "http.status>=500". All must hold for a line, or for one line of a record. After ~ comes
	// an extended regular expression, or a Perl one if the main pattern is.
	Where []string

	// Records makes the unit that is selected, counted and given as context a
	// record: the lines from one that matches RecordStart, or if that is nil, from
	// one with a timestamp, up to the next. It has the time of its first line.
	// Where a container's runtime or syslog has put a timestamp before each line,
	// the text after it decides.
	Records     bool
	RecordStart *search.Pattern

	// Since and Until, unless they are zero, select only times from the one and
	// before the other. A line without a timestamp has the time of the one above it.
	// The format of the timestamps is found from the first lines of each input.
	Since, Until time.Time

	// Layout, unless it is empty, is the timestamps' format in strftime's terms.
	Layout string

	// TimeField, unless it is empty, is the field of JSON or logfmt that has the timestamps,
	// with dots between the names of nested fields.
	TimeField string

	// Zone is that of timestamps that name none. Nil means the local one.
	Zone *time.Location

	// Sorted promises that no line is more than a minute older than one above it.
	// Of a file, only the window is then read. See [Result.Unsorted].
	Sorted bool
}

// maxDisorder is how much disorder [Query.Sorted] allows.
const maxDisorder = time.Minute

// A StampError ends a search that needs the times of the lines, and cannot tell them.
type StampError struct{ cause error }

func (e *StampError) Error() string { return e.cause.Error() }

func (e *StampError) Unwrap() error { return e.cause }

func (q *Query) windowed() bool { return !q.Since.IsZero() || !q.Until.IsZero() }

// timed reports whether the times of units are needed.
func (s *spec) timed() bool { return s.Times || s.query.windowed() }

// filtered reports whether more than the main pattern decides.
func (s *spec) filtered() bool {
	return len(s.query.And)+len(s.query.Not) > 0 || s.where != nil || s.timed() || s.query.Records
}

// needsTimestamps reports whether the timestamps of lines are read at all.
func (s *spec) needsTimestamps() bool {
	return s.timed() || s.query.Records && s.query.RecordStart == nil
}

// stampOptions returns how timestamps are read. The query must have been checked.
func (s *spec) stampOptions() stamp.Options {
	q := &s.query
	opts := stamp.Options{Field: q.TimeField, Zone: cmp.Or(q.Zone, time.Local), Since: q.Since, Until: q.Until, Records: q.Records && q.RecordStart == nil}
	opts.Exact = s.Times
	if q.Layout != "" {
		opts.Layout, _ = stamp.ParseLayout(q.Layout)
	}
	return opts
}

// covers reports whether a line of the given time is in the window, if there is one.
func (q *Query) covers(t *lineTime) bool {
	if !q.windowed() {
		return true
	}
	return t.known && !t.Before(q.Since) && (q.Until.IsZero() || t.Before(q.Until))
}

// patterns returns And, Not and any RecordStart, end to end.
func (q *Query) patterns() []*search.Pattern {
	patterns := slices.Concat(q.And, q.Not)
	if q.RecordStart != nil {
		patterns = append(patterns, q.RecordStart)
	}
	return patterns
}

// check returns what is wrong with the query, for lines with the given terminator.
func (q *Query) check(terminator byte) error {
	unfit := func(p *search.Pattern) bool { return p == nil || p.Terminator() != terminator || p.Multiline() }
	if slices.ContainsFunc(q.patterns(), unfit) {
		return errors.New("stream: a pattern of the query is nil, has another terminator, or can match across lines")
	}
	if q.Layout == "" {
		return nil
	}
	if _, err := stamp.ParseLayout(q.Layout); err != nil {
		return fmt.Errorf("stream: the query's layout: %w", err)
	}
	return nil
}
