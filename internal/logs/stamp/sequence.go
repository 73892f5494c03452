package stamp

import (
	"time"
)

const (
	// A stream without years is read in order until it has had denseLines timestamps within a day. After that, the
	// few that are read of each block are close enough to show a step.
	denseLines = 512

	// Where exact times are asked for, a stream is read in order if it starts within streamLead of a repeated hour.
	// That is enough for a log that is rotated each week.
	streamLead = 8 * day
)

// A sequence settles what only the order of a log's lines can: the years of a log that names none and covers
// several, and the hour that repeats when the clocks go back. A file is previewed for such steps, and is
// read in order up to the last. In a stream, the years that are still to come cannot be known, so a step is doubted.
type sequence struct {
	opts *Options
	file bool

	hasLocalTimes              bool
	watchesYears, watchesHours bool

	line    int64 // the last that was read in order
	years   yearCounter
	hours   hourTracker
	repeats repeatFinder

	// For a file.
	previewed bool
	steps     int   // from year to year, in all
	until     int64 // the last line that depends on those before it
	unsure    int64 // a line that leaves doubt about the years

	// For a stream.
	runStart time.Time // of the latest timestamps that are within a day
	run      int       // how many those are
	awaited  time.Time // the end of a repeat
}

// inOrder reports whether each line is to be given to follow.
func (q *sequence) inOrder() bool {
	if q.file {
		return q.until > 0 && q.line <= q.until
	}
	return q.watchesYears && q.run < denseLines || q.hours.last.Before(q.awaited)
}

// mayCorrect reports whether correct has anything to do.
func (q *sequence) mayCorrect() bool {
	return q.watchesHours || q.steps > 0 || q.watchesYears && !q.file
}

func (q *sequence) wantsPreview() bool {
	return q.file && (q.watchesYears || q.watchesHours) && !q.previewed
}

// isNews reports whether a timestamp leaves open what no earlier one has.
func (q *sequence) isNews(m *match) bool {
	return !q.watchesYears && m.lacksYear() || !q.hasLocalTimes && m.isLocal()
}

// notice takes one of the log's first timestamps, which show what is to be watched.
func (q *sequence) notice(m *match, t time.Time) {
	if !q.watchesYears && m.lacksYear() {
		q.watchesYears = true
		q.previewed = false
	}
	if q.hasLocalTimes || !m.isLocal() {
		return
	}
	q.hasLocalTimes = true
	q.watchesHours = mayRepeat(q.opts)
	if !q.watchesHours {
		return
	}
	q.previewed = false
	ahead := span{t, t.Add(streamLead)}
	if !q.opts.Exact {
		ahead.to = t.AddDate(1, 0, 0)
	}
	if r, ok := firstRepeat(ahead, q.opts); ok && !q.file {
		q.awaited = r.end()
	}
}

// follow takes the next timestamp, with the date and the time that a calendar gives it.
func (q *sequence) follow(m *match, t time.Time, k *calendar) {
	if q.watchesYears && m.lacksYear() && m.month != 0 {
		q.countYears(m, t)
		t = q.inItsYear(m, t, k)
	}
	if !q.watchesHours || !m.isLocal() {
		return
	}
	r := q.repeatAround(t)
	first := q.hours.last.IsZero()
	q.hours.observe(r, t, q.line)
	if _, late := r.both(t); first && r.shift > 0 && !q.file && !late.After(k.latest()) {
		q.hours.doubt() // the stream may start in the second pass
	}
}

func (q *sequence) countYears(m *match, t time.Time) {
	if m.isLeapDay() { // which a calendar may have put years back
		return
	}
	q.years.observe(t, q.line)
	if q.run < denseLines && t.Sub(q.runStart).Abs() > day {
		q.runStart = t
		q.run = 0
	}
	q.run++
}

// inItsYear moves a time back by the steps that are still to come.
func (q *sequence) inItsYear(m *match, t time.Time, k *calendar) time.Time {
	back := q.steps - q.years.steps
	if back <= 0 {
		return t
	}
	c := m.civil
	if m.isLeapDay() {
		c.day--
		t, _ = k.resolve(&c)
		c.day++
	}
	if c.zoned {
		t = t.Add(time.Duration(c.offset) * time.Second)
	}
	c.year = t.Year() - back
	for !c.existsIn(c.year) {
		c.year--
	}
	t, _ = k.resolve(&c)
	return t
}

// repeatAround returns an empty one unless it matters.
func (q *sequence) repeatAround(t time.Time) repeat {
	if r := q.repeats.around(t); r.shift > 0 && r.matters(q.opts) {
		return r
	}
	return repeat{}
}

// correct puts right the stamp that a calendar has given. While the lines are in order, it must be the last that was followed.
func (q *sequence) correct(s *Stamp, m *match, k *calendar) {
	ordered := q.inOrder()
	switch {
	case !q.watchesYears || m.month == 0 || !m.lacksYear():
	case ordered && q.steps > q.years.steps:
		s.Time = q.inItsYear(m, s.Time, k)
		if s.Doubt == aheadOfChange {
			s.Doubt = nil
		}
	case !ordered && !q.file && !m.isLeapDay():
		q.sample(s.Time)
	}
	if !q.watchesHours || !m.isLocal() {
		return
	}
	r := q.repeatAround(s.Time)
	if r.shift == 0 {
		return
	}
	switch early, late := r.both(s.Time); {
	case ordered:
		s.Time = q.hours.choose(r, s.Time)
	case late.After(k.latest()):
		s.Time = early
	case s.Doubt == nil:
		s.Doubt = eitherHour
	}
}

// sample looks for a step among those lines of a stream that happen to be read.
func (q *sequence) sample(t time.Time) {
	if t.Unix() < q.years.last.Unix()-int64(halfYear/time.Second) {
		q.unsure = 1
	}
	q.years.last = t
}

// doubt returns any about all of the log's times, and the line that shows it.
func (q *sequence) doubt() (_ *Doubt, line int64) {
	switch {
	case q.file && q.unsure > 0:
		return maybeNextYear, q.unsure
	case !q.file && (q.years.steps > 0 || q.unsure > 0):
		return severalYears, max(q.years.line, q.unsure)
	case !q.file && q.years.unsure > 0:
		return maybeNextYear, q.years.unsure
	case q.hours.unsure > 0:
		return eitherHour, q.hours.unsure
	}
	return nil, 0
}
