package stamp

import (
	"bytes"
	"iter"
	"math/bits"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// An orders is a set of ways to read a date that has only numbers.
type orders uint8

const (
	dayFirst orders = 1 << iota
	monthFirst
	yearFirst

	anyOrder = dayFirst | monthFirst | yearFirst
	yearless = dayFirst | monthFirst
)

// each yields each way as a set of one, and its index.
func (o orders) each() iter.Seq2[int, orders] {
	return func(yield func(int, orders) bool) {
		for i := range bits.Len8(uint8(o)) {
			if one := orders(1) << i; o&one != 0 && !yield(i, one) {
				return
			}
		}
	}
}

func (o orders) first() orders { return o & -o }

func (o orders) isOne() bool { return o == o.first() }

// prefer returns those that are in others too, or all if none is.
func (o orders) prefer(others orders) orders {
	if o&others == 0 {
		return o
	}
	return o & others
}

// arrange returns c with its numbers as a date in one order, and whether there is such a day.
func (f *format) arrange(c civil, order orders) (_ civil, ok bool) {
	at := [...][3]int{dayFirst: {0, 1, 2}, monthFirst: {1, 0, 2}, yearFirst: {2, 1, 0}}[order]
	day, month, year := c.numbers[at[0]], c.numbers[at[1]], c.numbers[at[2]]
	c.day = int(day)
	c.month = int(month)
	switch {
	case c.longYear:
		c.year = int(year)
	case f.orders != yearless:
		c.year = fullYear(int(year))
	}
	return c, day >= 1 && day <= 31 && month >= 1 && month <= 12 && c.valid()
}

// readings returns the orders in which c's numbers are a date.
func (f *format) readings(c *civil) (valid orders) {
	for _, order := range f.orders.each() {
		if _, ok := f.arrange(*c, order); ok {
			valid |= order
		}
	}
	return valid
}

// The conventions. Each returns the order that a timestamp's details stand for, or none.

func always(order orders) func(match) orders { return func(match) orders { return order } }

// withDots: where dates have dots, the day comes first.
func withDots(m match) orders { return orderIf(m.longYear, dayFirst) }

// withOneDot: Proxifier has the month first, and no fraction.
func withOneDot(m match) orders {
	return orderIf(ascii.At(m.rest, 0) == ']' && len(m.text) == len("03.01 14:00:05"), monthFirst)
}

// withDashes: Splunk has the month first, and thousandths and an offset.
func withDashes(m match) orders {
	return orderIf(m.longYear && m.zoned && len(m.text) == len("03-01-2026 14:00:05.123 +0000"), monthFirst)
}

func withSlashes(m match) orders {
	date, gap, clock := m.parts()
	after := ascii.TrimBlanks(m.rest)
	switch {
	case string(gap) == "-" && len(clock) >= len("14:00:05.123456"): // Snort and Suricata
		return monthFirst
	case m.twelveHour && m.longYear && bytes.HasSuffix(clock, []byte("M")) && date[len(date)-len("/1/2026")] == '/': // Windows in the US
		return monthFirst
	case m.twelveHour && m.place == inside && string(gap) == ", " && bytes.HasSuffix(clock, []byte("M")): // NestJS
		return monthFirst
	case len(m.text) == len("26/03/01 14:00:05") && m.format.orders == anyOrder && level.IsName(after[:ascii.Count(after, ascii.IsUpper)]): // Spark and Hadoop
		return yearFirst
	}
	return 0
}

func orderIf(holds bool, order orders) orders {
	if holds {
		return order
	}
	return 0
}

// parts cuts a timestamp whose date has only numbers. If the time comes first, so it does here.
func (m *match) parts() (first, gap, second []byte) {
	var c civil
	rest, _, timeFirst := c.readClock(m.text)
	if !timeFirst || m.text[ascii.Digits(m.text)%len(m.text)] != ':' {
		for _, layout := range m.format.dates {
			if after, ok := m.format.readDate(layout, m.text, &c); ok {
				rest = after
			}
		}
	}
	size := gapSize(rest)
	return m.text[:len(m.text)-len(rest)], rest[:size], rest[size:]
}

// layoutIn returns what a user would give to have such a timestamp read in one order.
func (m *match) layoutIn(order orders) Layout {
	year := "%y"
	if m.longYear {
		year = "%Y"
	}
	parts := map[orders][]string{dayFirst: {"%d", "%m", year}, monthFirst: {"%m", "%d", year}, yearFirst: {year, "%m", "%d"}}[order]
	if m.format.orders == yearless {
		parts = parts[:2]
	}
	separator := m.format.separator
	if bytes.Contains(m.text, []byte(`\/`)) {
		separator = `\/`
	}
	date := strings.Join(parts, separator)
	first, gap, second := m.parts()
	if bytes.IndexByte(first, ':') >= 0 {
		return Layout(clockLayout(first) + string(gap) + string(second[:ascii.Count(second, func(c byte) bool { return !ascii.IsDigit(c) })]) + date)
	}
	return Layout(date + string(gap) + clockLayout(second))
}

// clockLayout returns the layout of a time of day and its zone. A fraction after a dot is
// read without being named.
func clockLayout(text []byte) (layout string) {
	var c civil
	rest, style, _ := c.readClock(text)
	switch style {
	case withColons:
		layout = "%T"
	case withoutSeconds:
		layout = "%R"
	case otherSeparators:
		layout = strings.Join([]string{"%H", "%M", "%S"}, string(text[2:3]))
	case onlyDigits:
		layout = "%H%M%S"
	}
	if c.twelveHour {
		layout = strings.NewReplacer("%T", "%I:%M:%S", "%R", "%I:%M", "%H", "%I").Replace(layout)
		if half := bytes.IndexAny(text, "AaPp"); !ascii.IsDigit(text[half-1]) {
			layout += " "
		}
		layout += "%p"
	} else if bytes.Count(text[:len(text)-len(rest)], []byte{':'}) == 3 {
		layout += ":%f"
	}
	zone := rest[readZoneGap(rest).size:]
	if ascii.At(zone, 1) == '-' {
		zone = zone[1:]
	}
	layout += string(rest[:len(rest)-len(zone)])
	switch {
	case len(zone) >= 2 && ascii.IsLetter(zone[0]):
		layout += "%Z"
	case len(zone) > 0:
		layout += "%z"
	}
	return layout
}
