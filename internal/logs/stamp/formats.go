package stamp

import (
	"slices"
	"sync"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// The years of a date, unless it is in ISO 8601. Other numbers would pass for one too easily.
const firstYear, lastYear = 1970, 2099

// A format is a group of layouts that may be mixed in one log. Most give only the date: what
// may come between that and the time of day, and how that is written, is the same for all.
type format struct {
	name  string
	start startKind
	dates []Layout
	whole []Layout // layouts with the time of day, in place of dates
	width int      // of a date that has only digits

	fits func(text []byte) bool // a test before the layouts are tried, if they need one

	distinct   bool // whether only a timestamp can look like this
	indented   bool // whether its lines may be indented
	bareNumber bool // whether it is a mere number

	// For a date of numbers whose order is not known.
	orders     orders
	separator  string
	convention func(match) orders // the usual one, if there is one for such a line
}

var (
	iso8601   = format{name: "ISO 8601", start: longNumber, dates: []Layout{"%Y-%m-%d"}}
	basicISO  = format{name: "year, month and day as eight digits", start: longNumber, dates: []Layout{"%Y%m%d"}, width: 8}
	shortYear = format{name: "day, the month's name and a short year", start: shortNumber, dates: []Layout{"%d %b %y"}, width: len("01 Dec 26"), fits: mayHaveMonthAfterDay}
	timeAlone = format{name: "time of day without a date"}
	unixTime  = format{name: "Unix time", whole: []Layout{recentEpoch}, bareNumber: true}

	monthAndDay = format{name: "the month's name and day", start: monthName, dates: []Layout{
		"%b %d", "%b %o, %Y", "%b %o %Y", "%b-%d-%Y", "%b/%d/%Y", "%b-%d-%y", "%b-%d", "%b/%d",
	}}
)

// knownFormats are tried in order. Of two that start alike, the longer comes first.
var knownFormats = []*format{
	&iso8601,
	{name: "year, month and day", start: longNumber, dates: []Layout{
		"%Y/%m/%d", `%Y\/%m\/%d`, "%Y.%m.%d", "%Y:%m:%d", "%Y_%m_%d", "%Y年%m月%d日", "%Y-%b-%d", "%Y/%b/%d", "%Y %b %d", "%Y. %b %d",
	}},
	&basicISO,
	{name: "ISO 8601 with the day of the year", start: longNumber, dates: []Layout{"%Y-%j"}, width: 8},
	{name: "access log", start: shortNumber, distinct: true, dates: []Layout{"%d/%b/%Y", `%d\/%b\/%Y`}},
	{name: "day and the month's name", start: shortNumber, fits: mayHaveMonthAfterDay, dates: []Layout{
		"%o %b %Y", "%o %b, %Y", "%d-%b-%Y", "%d.%b.%Y", "%d%b%Y", "%d-%b-%y", "%d/%b/%y", "%d %b", "%d-%b", "%d/%b",
		"%d. %b %Y", "%d. %b", "%d de %b de %Y",
	}},
	&shortYear,
	&monthAndDay,
	{name: "klog", start: oneLetter, dates: []Layout{severity + "%m%d", severity + "%y%m%d", severity + "%Y%m%d"}},
	{name: "Chromium", start: longNumber, distinct: true, whole: []Layout{"%m%d/%H%M%S"}, fits: isChromium},

	{name: "numbers with slashes", start: shortNumber, dates: []Layout{"%1/%2/%3", `%1\/%2\/%3`}, orders: anyOrder, separator: "/", convention: withSlashes},
	{name: "numbers with dots", start: shortNumber, dates: []Layout{"%1.%2.%3"}, orders: anyOrder, separator: ".", convention: withDots},
	{name: "numbers with dashes", start: shortNumber, dates: []Layout{"%1-%2-%3"}, orders: anyOrder, separator: "-", convention: withDashes},
	{name: "six digits", start: longNumber, dates: []Layout{"%1%2%3"}, width: 6, orders: anyOrder, convention: always(yearFirst)},
	{name: "numbers with a slash, and no year", start: shortNumber, dates: []Layout{"%1/%2"}, orders: yearless, separator: "/", convention: withSlashes},
	{name: "numbers with a dash, and no year", start: shortNumber, dates: []Layout{"%1-%2"}, width: 5, orders: yearless, separator: "-", convention: always(monthFirst)},
	{name: "numbers with a dot, and no year", start: shortNumber, dates: []Layout{"%1.%2"}, width: 5, orders: yearless, separator: ".", convention: withOneDot},

	{name: "audit log", start: auditWord, distinct: true, whole: []Layout{"audit(" + recentEpoch}},
	{name: ".NET's date in JSON", start: dateCall, whole: []Layout{dotNetDate}},
	{name: "TAI64N", start: longNumber, whole: []Layout{tai64n}},
	&unixTime,
}

// A startKind is how a text starts. Checking it rules out most formats at once.
type startKind uint8

const (
	longNumber  startKind = iota
	shortNumber           // of one or two digits
	monthName
	oneLetter // before a digit
	auditWord
	dateCall
	noStart
)

func startKindOf(text []byte) startKind {
	switch {
	case len(text) < 3:
		return noStart
	case !ascii.IsAlnum(text[0]):
		if ascii.HasAnyPrefix(text, "/Date(", `\/Date(`) {
			return dateCall
		}
		return noStart
	case ascii.IsDigit(text[0]) && ascii.IsDigit(text[1]) && ascii.IsDigit(text[2]):
		return longNumber
	case ascii.IsDigit(text[0]):
		return shortNumber
	case ascii.IsDigit(text[1]):
		return oneLetter
	case ascii.HasPrefix(text, "audit("):
		return auditWord
	case ascii.HasPrefix(text, "Date("):
		return dateCall
	}
	if month, _ := readName(text, months); month > 0 {
		return monthName
	}
	return noStart
}

// formatsByStart has the known formats that can start in each way.
var formatsByStart = sync.OnceValue(func() *[noStart + 1][]*format {
	var table [noStart + 1][]*format
	for start := range noStart {
		for _, f := range knownFormats {
			if f.mayStart(start) {
				table[start] = append(table[start], f)
			}
		}
	}
	return &table
})

// mayStart reports whether a timestamp of the format can start so.
func (f *format) mayStart(start startKind) bool {
	if f.bareNumber {
		return start == longNumber || start == shortNumber
	}
	return f.start == start
}

// read reads a timestamp from the start of text, and returns the rest.
func (f *format) read(text []byte, c *civil) (rest []byte, ok bool) {
	if f.fits != nil && !f.fits(text) {
		return nil, false
	}
	for _, layout := range f.whole {
		if rest, ok := layout.read(text, c); ok {
			return rest, true
		}
	}
	if f == &iso8601 && c.readPlainISO(text) {
		return c.readOptionalZone(c.readOptionalAMPM(c.readClockFraction(text[len(plainISO):]))), true
	}
	digits := ascii.Digits(text[:min(len(text), len("2026/"))])
	for _, layout := range f.dates {
		if digits > 0 && f.width == 0 && !layout.mayFollowNumber(ascii.At(text, digits)) {
			continue
		}
		*c = civil{}
		rest, ok = f.readDate(layout, text, c)
		if ok {
			rest, ok = f.readTimeAfterDate(rest, c)
		}
		if ok {
			return rest, true
		}
	}
	return nil, false
}

func (f *format) readDate(layout Layout, text []byte, c *civil) (rest []byte, ok bool) {
	if f.width == 0 {
		rest, ok = layout.readFields(text, c)
		ok = ok && !ascii.IsDigit(ascii.At(rest, 0))
	} else if len(text) >= f.width {
		rest, ok = layout.readFields(text[:f.width], c)
		ok = ok && len(rest) == 0
		rest = text[f.width:]
	}
	switch {
	case !ok:
		return nil, false
	case f.orders != 0:
		return rest, f.readings(c) != 0
	}
	return rest, c.valid() && (c.year == 0 || f == &iso8601 || c.year >= firstYear-1 && c.year <= lastYear)
}

// readTimeAfterDate is strict where addresses, versions and plain numbers would otherwise pass.
func (f *format) readTimeAfterDate(text []byte, c *civil) (rest []byte, ok bool) {
	gap := text[:gapSize(text)]
	spaced := slices.ContainsFunc(gap, ascii.IsBlank)
	if c.namedMonth && c.year != 0 && isLetterByte(ascii.At(text, len(gap))) {
		clock, _ := cutLinkingWords(trimSpaces(text[len(gap):]))
		gap = text[:len(text)-len(clock)]
		spaced = true
	}
	rest, style, ok := c.readClock(text[len(gap):])
	hasYear := c.year != 0 || f.orders == anyOrder
	switch {
	case !ok, f.separator == "." && string(gap) == ".":
		return nil, false
	case style == withoutSeconds:
		ok = hasYear && (spaced || string(gap) == "T" || string(gap) == "_")
	case style == onlyDigits:
		ok = hasYear && len(gap) <= 1 && (f.width > 0 && f.width+len(gap) > 6 || len(gap) == 1 && !spaced)
	case style == otherSeparators:
		ok = hasYear
	}
	if !ok {
		return nil, false
	}
	rest = c.readOptionalZone(rest)
	if !hasYear && c.namedMonth {
		rest = c.readOptionalYear(rest)
	}
	return rest, c.valid()
}
