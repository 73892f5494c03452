package stamp

import "time"

const (
	day  = 24 * time.Hour
	week = 7 * day

	// maxRotation is how far the times go back where files that are rotated each month are put end to end, the newest first.
	maxRotation = 70 * day

	// A time that goes back by more than halfYear is nearer to the one before if it is of the next year.
	halfYear = 183 * day

	// maxStray is how long a clock may be wrong, as after a start without a battery.
	maxStray = 2 * day
)

// A yearCounter counts the years of a log whose timestamps have none. A calendar puts each line in the year before
// the log's last change, so the times step back once a year, on the date of that change. New Year is no such step.
type yearCounter struct {
	yearCount
	first, last time.Time // as the calendar gives them

	jump       span      // the latest of more than maxRotation, either way
	beforeJump yearCount // to go back to, if the lines after it turn out to be strays
}

type yearCount struct {
	steps  int
	step   span  // the latest
	line   int64 // of that
	unsure int64 // the first line that goes back too far for a rotation, and not far enough for a step
}

// A span is the times of two lines that follow each other.
type span struct{ from, to time.Time }

func (s span) length() time.Duration { return s.to.Sub(s.from) }

// forward returns it with the earlier time first.
func (s span) forward() span {
	if s.to.Before(s.from) {
		return span{s.to, s.from}
	}
	return s
}

// undoes reports whether it leads back from where another has led.
func (s span) undoes(other span) bool {
	return s.from.Sub(other.to).Abs() < maxStray && s.to.Sub(other.from).Abs() < maxStray
}

func (y *yearCounter) observe(t time.Time, line int64) {
	next := span{y.last, t}
	y.last = t
	switch {
	case next.from.IsZero():
		y.first = t
	case next.length().Abs() <= maxRotation:
	case next.undoes(y.jump):
		y.yearCount = y.beforeJump
		y.jump = span{}
	default:
		y.jump = next
		y.beforeJump = y.yearCount
		if next.length() < -halfYear {
			y.steps++
			y.step = next
			y.line = line
		} else if next.length() < 0 && y.unsure == 0 {
			y.unsure = line
		}
	}
}

// conclude returns the steps of a whole log, and a line that leaves doubt about them, or zero. A step over a
// long pause may as well be the start of an older file, if the log then fits in one year, or if it is the line
// before the step and not the last one that has the time of the log's last change.
func (y *yearCounter) conclude(changed time.Time) (steps int, unsure int64) {
	if y.steps == 0 || y.step.to.AddDate(1, 0, 0).Sub(y.step.from) < week {
		return y.steps, y.unsure
	}
	switch {
	case changed.Sub(y.step.from).Abs() < maxStray && changed.Sub(y.last) > week:
		return y.steps - 1, y.line
	case y.steps == 1 && !y.last.After(y.first):
		return y.steps, y.line
	}
	return y.steps, y.unsure
}
