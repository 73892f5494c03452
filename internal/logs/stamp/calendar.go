package stamp

import "time"

// clockSkew is how far a timestamp may lie after a log's last change without being
// taken for one from the year before. File times are coarse, and senders' clocks run ahead.
const clockSkew = time.Minute

// A calendar supplies what timestamps leave out: the zone, the year or the date.
type calendar struct {
	zone    *time.Location
	changed time.Time // zero while the log is being written
}

func newCalendar(zone *time.Location, changed time.Time) calendar {
	if time.Since(changed).Abs() < clockSkew {
		changed = time.Time{}
	}
	return calendar{zone, changed}
}

// resolve turns c into a time. If c has no year, it takes the latest year that does
// not put it after the log's last change. If it has no date, it takes the latest such day.
func (k *calendar) resolve(c *civil) time.Time {
	if c.year != 0 {
		return c.in(c.year, k.zone)
	}
	latest := k.changed
	if latest.IsZero() {
		latest = time.Now()
	}
	latest = latest.Add(clockSkew)
	// In the timestamp's own zone, it may be the next day already.
	year, month, day := latest.UTC().AddDate(0, 0, 1).Date()
	for ; c.month == 0 && c.yearDay == 0; day-- {
		if t := c.on(year, month, day, k.zone); !t.After(latest) {
			return t
		}
	}
	for ; ; year-- {
		if t := c.in(year, k.zone); !t.After(latest) && c.existsIn(year) {
			return t
		}
	}
}
