package stamp

import (
	"bytes"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// w3c is what the directives of a log in the W3C's extended format have said, as IIS and
// CloudFront write it. Its times are in UTC.
type w3c struct {
	seen       bool
	local      bool  // as Windows' firewall may say
	date, time int   // the columns, from 1
	day        civil // of #Date, for a log without a column for that
	lastHour   int
}

// IsDirective reports whether a line is one of a header, whose dates are those of no event.
func IsDirective(line []byte) bool {
	return ascii.At(line, 0) == '#' && ascii.HasAnyPrefix(line[1:], "Software:", "Version:", "Date:", "Fields:", "Start-Date:", "End-Date:",
		"Remark:", "Time Format:", "open\t", "close\t")
}

func (w *w3c) direct(directive []byte) {
	name, value, _ := bytes.Cut(directive, []byte{':'})
	value = bytes.TrimSpace(value)
	switch string(name) {
	case "#Time Format":
		w.local = bytes.EqualFold(value, []byte("local"))
	case "#Date", "#Start-Date":
		var m match
		if f := newFinder(); f.read(value, &m) && m.year != 0 {
			w.day = m.civil
			w.lastHour = m.hour
		}
	case "#Fields":
		w.seen = true
		w.date = 0
		w.time = 0
		for i, name := range bytes.Fields(value) {
			switch string(bytes.Trim(name, `"`)) {
			case "date":
				w.date = i + 1
			case "time":
				w.time = i + 1
			}
		}
	}
}

// needsOrder reports whether a line's day depends on the lines before.
func (w *w3c) needsOrder() bool { return w.time > 0 && w.date == 0 && w.day.year != 0 }

// read reads the columns of a line.
func (w *w3c) read(line []byte, m *match) bool {
	if w.time == 0 {
		return false
	}
	m.civil = civil{}
	clock := column(line, w.time)
	rest, _, ok := m.readClock(clock)
	if !ok {
		return false
	}
	m.found(&w3cColumns, clock, rest)
	m.place = field
	if w.date > 0 {
		_, ok = iso8601.readDate(iso8601.dates[0], column(line, w.date), &m.civil)
		return ok
	}
	if w.day.year == 0 {
		m.format = &timeAlone
		return true
	}
	if m.hour+12 < w.lastHour { // midnight has passed
		next := time.Date(w.day.year, time.Month(w.day.month), w.day.day+1, 0, 0, 0, 0, time.UTC)
		w.day.setUnix(next.Unix())
	}
	w.lastHour = m.hour
	m.year = w.day.year
	m.month = w.day.month
	m.day = w.day.day
	return true
}

var w3cColumns = format{name: "W3C extended log"}

// column returns a line from the given column on, without its opening quote.
func column(line []byte, n int) []byte {
	for range n - 1 {
		if ascii.At(line, 0) == '"' {
			_, end := fields.CutWord(line, 0)
			line = line[end:]
		}
		line = ascii.TrimBlanks(line[ascii.Count(line, func(c byte) bool { return !ascii.IsBlank(c) }):])
	}
	return trimQuote(line)
}
