package stamp

import (
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A ValueReader reads the values of fields that are times, in any known format.
type ValueReader struct {
	finder   finder
	calendar calendar
}

// NewValueReader takes the zone of the times that name none.
func NewValueReader(zone *time.Location) *ValueReader {
	return &ValueReader{finder: newFinder(), calendar: newCalendar(zone, time.Time{})}
}

// Read takes a text that is all one timestamp with a date, or only a date, or a year and a month. It fails if
// the time is in doubt, as where the day and the month may be in either order.
func (r *ValueReader) Read(text []byte) (_ time.Time, ok bool) {
	var m match
	if !r.finder.readValue(text, &m) || m.format == &timeAlone {
		ok = r.readDate(text, &m.civil)
	} else {
		ok = r.isAllOf(&m) && (m.format.orders == 0 || r.arrange(&m))
	}
	if !ok {
		return time.Time{}, false
	}
	t, doubt := r.calendar.resolve(&m.civil)
	return t, doubt == nil
}

func (*ValueReader) readDate(text []byte, c *civil) bool {
	for _, layout := range [...]Layout{"%Y-%m-%d", "%Y/%m/%d", "%d/%b/%Y", "%d-%b-%Y", "%o %b %Y", "%d. %b %Y", "%d de %b de %Y", "%b %o, %Y", "%Y. %b %d.", "%Y-%m"} {
		if rest, ok := layout.read(text, c); ok && len(rest) == 0 && len(text) >= len("2026-03") {
			c.day = max(c.day, 1)
			return true
		}
	}
	return false
}

// isAllOf allows the name of a zone after an offset, and the monotonic clock, as Go prints them.
func (*ValueReader) isAllOf(m *match) bool {
	rest := ascii.TrimBlanks(m.rest)
	if m.zoned && len(rest) < len(m.rest) {
		rest = ascii.TrimBlanks(rest[ascii.Count(rest, ascii.IsUpper):])
	}
	return len(rest) == 0 || ascii.HasPrefix(rest, "m=")
}

func (*ValueReader) arrange(m *match) (ok bool) {
	possible := m.format.readings(&m.civil).prefer(m.format.convention(*m))
	if possible == yearless && m.numbers[0] == m.numbers[1] {
		possible = dayFirst
	}
	if possible == 0 || !possible.isOne() {
		return false
	}
	m.civil, ok = m.format.arrange(m.civil, possible)
	return ok
}
