package stamp

import (
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// civil is a time as it is written. The parts of the date are zero if it lacks them.
type civil struct {
	year, month, day, yearDay  int
	hour, minute, second, nano int

	twelveHour, pm bool // whether the hour goes up to 12, and then in which half of the day
	statedZone

	numbers  [3]int16 // of a date whose order is not known
	longYear bool     // whether the last of them has four digits
	compact  bool     // whether the time of day has only digits

	namedMonth bool // whether the month is a word
	looseYear  bool // whether the year came after the time, where a message might start with a number
}

// readField reads what a directive stands for from the start of a text that is not empty.
func (c *civil) readField(directive byte, text []byte) (rest []byte, ok bool) {
	switch directive {
	case 'Y':
		return readNumber(text, &c.year, 4, 1000, 9999)
	case 'y':
		rest, ok = readNumber(text, &c.year, 2, 0, 99)
		c.year = fullYear(c.year)
		return rest, ok && len(text)-len(rest) == 2
	case 'm':
		return readNumber(text, &c.month, 2, 1, 12)
	case 'b':
		c.month, rest = readMonth(text)
		c.namedMonth = true
		return rest, c.month > 0
	case 'd':
		return readNumber(text, &c.day, 2, 1, 31)
	case ordinalDay[1]:
		rest, ok = readNumber(text, &c.day, 2, 1, 31)
		return trimOrdinal(rest), ok
	case '1', '2', '3':
		return c.readDateNumber(int(directive-'1'), text)
	case 'j':
		return readNumber(text, &c.yearDay, 3, 1, 366)
	case 'a':
		return readWeekday(text)
	case 'H':
		return readNumber(text, &c.hour, 2, 0, 23)
	case 'I':
		c.twelveHour = true
		return readNumber(text, &c.hour, 2, 1, 12)
	case 'p':
		c.pm, rest, ok = cutAMPM(text)
		return rest, ok
	case 'M':
		return readNumber(text, &c.minute, 2, 0, 59)
	case 'S':
		return readNumber(text, &c.second, 2, 0, 60)
	case 'f':
		return c.readFraction(text), ascii.IsDigit(text[0])
	case 'z':
		return c.readOffset(text)
	case 'Z':
		return c.readZoneName(text)
	case 's':
		return c.readEpoch(text)
	case severity[1]:
		return text[1:], strings.IndexByte("DIWEF", text[0]) >= 0
	case recentEpoch[1]:
		return c.readRecentEpoch(text)
	case dotNetDate[1]:
		return c.readDotNetDate(text)
	case tai64n[1]:
		return c.readTAI64N(text)
	}
	return text[1:], text[0] == directive
}

// fullYear returns the year that two digits stand for, as POSIX has it.
func fullYear(short int) int { return 1969 + (short+31)%100 }

// readNumber reads up to so many digits, for a number from least to most.
func readNumber(text []byte, n *int, digits, least, most int) (rest []byte, ok bool) {
	i, value := 0, 0
	for ; i < min(digits, len(text)) && ascii.IsDigit(text[i]); i++ {
		value = 10*value + int(text[i]-'0')
	}
	*n = value
	return text[i:], i > 0 && least <= value && value <= most
}

// readDateNumber reads one of the numbers of a date whose order is not known.
func (c *civil) readDateNumber(i int, text []byte) (rest []byte, ok bool) {
	var n int
	if i == 2 && len(text) >= 4 && ascii.Digits(text[:4]) == 4 {
		c.longYear = true
		rest, ok = readNumber(text, &n, 4, firstYear, lastYear)
	} else {
		rest, ok = readNumber(text, &n, 2, 0, 99)
		ok = ok && (i < 2 || len(text)-len(rest) == 2)
	}
	c.numbers[i] = int16(n)
	return rest, ok
}

func trimOrdinal(text []byte) []byte {
	if len(text) >= 2 && slices.Contains([]string{"st", "nd", "rd", "th"}, string(text[:2])) {
		return text[2:]
	}
	return text
}

func hasPrefixFold(text []byte, lower string) bool {
	return len(text) >= len(lower) && text[0]|0x20 == lower[0] && strings.EqualFold(string(text[:len(lower)]), lower)
}

func (c *civil) readOptionalFraction(text []byte) []byte {
	if len(text) > 1 && (text[0] == '.' || text[0] == ',') && ascii.IsDigit(text[1]) && c.nano == 0 {
		return c.readFraction(text[1:])
	}
	return text
}

func (c *civil) readFraction(text []byte) []byte {
	units := [...]int{1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1} // by the number of digits
	digits, value := 0, 0
	for ; digits < min(len(text), len(units)-1) && ascii.IsDigit(text[digits]); digits++ {
		value = 10*value + int(text[digits]-'0')
	}
	c.nano = value * units[digits]
	return text[digits+ascii.Digits(text[digits:]):]
}

// readOptionalYear reads the year that ends a timestamp in the style of ctime and date. A
// word in capitals before it is a zone, known or not.
func (c *civil) readOptionalYear(text []byte) []byte {
	rest := ascii.TrimBlanks(text)
	if first := ascii.At(rest, 0); !ascii.IsDigit(first) && !ascii.IsUpper(first) {
		return text
	}
	name := rest[:ascii.Count(rest, ascii.IsUpper)]
	if len(name) > 0 && (len(name) < 3 || len(name) > 5 || level.IsName(name) || c.zoned) {
		return text
	}
	rest = ascii.TrimBlanks(rest[len(name):])
	if len(rest) == len(text) {
		return text
	}
	var year int
	rest, ok := readNumber(rest, &year, 4, firstYear, lastYear)
	next := ascii.At(rest, 0)
	if !ok || ascii.IsAlnum(next) || strings.IndexByte("-./:", next) >= 0 && ascii.IsAlnum(ascii.At(rest, 1)) || startsWithUnit(ascii.TrimBlanks(rest)) {
		return text
	}
	c.year = year
	c.looseYear = next != ']' && next != ')' && next != '"'
	if len(name) > 0 {
		c.zoneName = name
		return rest
	}
	if !c.hasZone() {
		return c.readOptionalZone(rest)
	}
	return rest
}

// valid reports whether there is such a day, in some year if it has none.
func (c *civil) valid() bool {
	const leapYear = 2000
	return c.year == 0 && c.existsIn(leapYear) || c.year != 0 && c.existsIn(c.year)
}

func (c *civil) existsIn(year int) bool {
	if c.day <= 28 && c.yearDay <= 365 {
		return true
	}
	day := time.Date(year, time.Month(max(c.month, 1)), max(c.day, c.yearDay), 0, 0, 0, 0, time.UTC)
	return day.Year() == year && (c.month == 0 || int(day.Month()) == c.month)
}

// on returns the time on the given day.
func (c *civil) on(year int, month time.Month, day int, local *time.Location) time.Time {
	hour := c.hour
	if c.twelveHour {
		hour %= 12
		if c.pm {
			hour += 12
		}
	}
	if c.zoned {
		return time.Date(year, month, day, hour, c.minute, c.second-c.offset, c.nano, time.UTC)
	}
	return time.Date(year, month, day, hour, c.minute, c.second, c.nano, local)
}

// in returns the time in the given year.
func (c *civil) in(year int, local *time.Location) time.Time {
	if c.month == 0 {
		return c.on(year, time.January, c.yearDay, local)
	}
	return c.on(year, time.Month(c.month), c.day, local)
}

// dateless reports whether it is only a time of day.
func (c *civil) dateless() bool { return c.month == 0 && c.yearDay == 0 }

func (c *civil) isLeapDay() bool { return c.month == int(time.February) && c.day == 29 }
