package stamp

import "time"

// grace is how far a stamp may be after a log's last change, and still be from then
// and not from a year before. File times are coarse, and senders' clocks run ahead.
const grace = time.Minute

// A calendar supplies what stamps leave out.
type calendar struct {
	zone    *time.Location
	changed time.Time // zero while the log is being written
}

func newCalendar(zone *time.Location, changed time.Time) calendar {
	if time.Since(changed).Abs() < grace {
		changed = time.Time{}
	}
	return calendar{zone, changed}
}

// resolve gives a time without a year the latest that does not put it after the
// log's last change, and one without a date the latest such day.
func (k *calendar) resolve(c *civil) time.Time {
	if c.year != 0 {
		return c.in(c.year, k.zone)
	}
	latest := k.changed
	if latest.IsZero() {
		latest = time.Now()
	}
	latest = latest.Add(grace)
	// In the stamp's own zone, it may be the next day already.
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
