package totals

import "time"

const (
	day  = 24 * time.Hour
	week = 7 * day

	usualStep = time.Hour // where none is given, and there is no screen to fit
)

// steps say how time is cut.
type steps struct {
	length time.Duration // whole seconds; zero stands for one
	zone   *time.Location
}

// bounds returns the start of the step that has t, and that of the next. Steps of more than an
// hour that make up days go by the clock on the wall, so a day starts at midnight and a week on Monday.
func (s steps) bounds(t time.Time) (start, end time.Time) {
	t = t.In(s.zone)
	step := int64(max(s.length, time.Second) / time.Second)
	_, offset := t.Zone()
	const firstMonday = 4 * int64(day/time.Second)
	wall := t.Unix() + int64(offset)
	past := ((wall-firstMonday)%step + step) % step
	if s.length > time.Hour && (day%s.length == 0 || s.length%day == 0) {
		start, end = s.onWall(wall-past), s.onWall(wall-past+step)
		if !t.Before(end) { // the clocks have gone back to before the start of t's step
			return end, s.onWall(wall - past + 2*step)
		}
		return start, end
	}
	start = time.Unix(t.Unix()-past, 0).In(s.zone)
	return start, start.Add(time.Duration(step) * time.Second)
}

// onWall returns the first moment at which the clock on the wall shows so many seconds, or has
// skipped them. Where it skips or repeats them, [time.Date] may give a moment on either side.
func (s steps) onWall(seconds int64) time.Time {
	t := time.Unix(seconds, 0).Add(-day).In(s.zone) // no zone is a day ahead
	for {
		_, offset := t.Zone()
		_, change := t.ZoneBounds()
		if !change.IsZero() && !change.After(t) { // as on the last day of a leap year, if the zone's changes come from a rule
			change = t.Add(time.Hour)
		}
		shown := time.Unix(max(seconds-int64(offset), t.Unix()), 0).In(s.zone)
		if change.IsZero() || shown.Before(change) {
			return shown
		}
		t = change
	}
}

// pickStep returns the shortest usual step that makes at most so many rows of a span of time.
func pickStep(span time.Duration, rows int) time.Duration {
	const s, m, h = time.Second, time.Minute, time.Hour
	for _, step := range []time.Duration{s, 5 * s, 10 * s, 30 * s, m, 5 * m, 10 * m, 15 * m, 30 * m, h, 3 * h, 6 * h, 12 * h, day, week, 4 * week, 13 * week} {
		if int64(span/step)+2 <= int64(rows) {
			return step
		}
	}
	return 52 * week
}

// layout returns as much of a time as tells the steps apart.
func (s steps) layout() string {
	switch {
	case s.length%day == 0:
		return time.DateOnly
	case s.length%time.Minute == 0:
		return "2006-01-02 15:04"
	}
	return time.DateTime
}
