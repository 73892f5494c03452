package stamp

import (
	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A Placement tells how a line has its timestamp. Whoever looks for the edges of records needs that.
type Placement struct {
	Source []byte // the name of a container, if the line starts with one
	Text   []byte // the line after that, without colours
	Rest   []byte // the line after the timestamp

	Style    Style
	Leading  bool // whether no more than punctuation comes before the timestamp
	Stamped  bool // whether the line has a timestamp, or something like one
	Learning bool // whether the line is among those that show the log's format
}

// A Style tells who may have written a timestamp: the program, or something that wraps its lines.
type Style uint8

// The styles.
const (
	OwnStyle    Style = iota // only the program
	InField                  // of JSON or logfmt
	Classic                  // syslog's, which starts with the month's name
	Journal                  // one of the others of journalctl
	RFC3339                  // as most wrappers have it
	Nanoseconds              // that, and as fine as a container's runtime writes it
)

func (m *match) style() Style {
	rfc3339 := m.format == &iso8601 && m.zoned && ascii.At(m.text, len("2026-03-01")) == 'T'
	switch {
	case m.place == field:
		return InField
	case m.place > afterLevel:
		return OwnStyle
	case rfc3339 && m.hasNanoseconds():
		return Nanoseconds
	case rfc3339:
		return RFC3339
	case m.format.start == monthName:
		return Classic
	case m.format == &iso8601 && m.before.weekday > 0, m.format == &unixTime && len(m.text) == len("1772373605.123456"):
		return Journal
	}
	return OwnStyle
}

// hasNanoseconds reports whether a timestamp is as fine as those of kubectl --timestamps. Seven
// digits and an offset are what .NET writes itself.
func (m *match) hasNanoseconds() bool {
	if len(m.text) <= len("2026-03-01T14:00:05.123456Z") {
		return false
	}
	return m.text[len(m.text)-1] == 'Z' || ascii.IsDigit(m.text[len("2026-03-01T14:00:05.1234567")]) && ascii.Digits(m.text[len(plainISO)+1:]) > 7
}

// ComesLater reports whether a program's line has its timestamp after an address or some tags.
func ComesLater(text []byte) bool {
	var m match
	f := newFinder()
	return !ascii.IsBlank(ascii.At(text, 0)) && f.findNearStart(text, &m) && (m.format.distinct || m.followsTags())
}

// ComesFirst reports whether a program has begun a line with a timestamp. Unless the line is
// surely wrapped, that must come first.
func ComesFirst(text []byte, sure bool) bool {
	const reach = 40
	for i := 0; i < min(len(text), reach) && !ascii.IsBlank(text[0]); i++ {
		if i > 0 && ascii.IsAlnum(text[i-1]) || !ascii.IsAlnum(text[i]) {
			continue
		}
		if startKindOf(text[i:]) != noStart {
			var m match
			f := newFinder()
			return f.readAt(text, i, &m) && m.place <= afterLevel && !m.digitsOnly && !m.prose
		}
		if !sure || !level.IsName(text[i:i+ascii.Count(text[i:], ascii.IsLetter)]) {
			return false
		}
	}
	return false
}
