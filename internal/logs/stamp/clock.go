package stamp

import (
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// gapSize returns the length of what may stand between a date and its time of day.
func gapSize(text []byte) int {
	const longest = len(`", "`)
	switch {
	case ascii.At(text, 0) == 'T':
		return 1
	case ascii.HasPrefix(text, " at "):
		return len(" at ")
	}
	n := 0
	for n < min(len(text), longest) && !ascii.IsDigit(text[n]) && strings.IndexByte(" \t-_:.,;|@/\"[]~", text[n]) >= 0 {
		n++
	}
	return n
}

// A clockStyle is a way to write the time of day.
type clockStyle uint8

const (
	withColons      clockStyle = iota // 14:00:05, or 9:7:5
	withoutSeconds                    // 14:00
	otherSeparators                   // 14.00.05
	onlyDigits                        // 140005
)

// readClock reads a time of day, with any fraction and any AM or PM.
func (c *civil) readClock(text []byte) (rest []byte, style clockStyle, ok bool) {
	rest, ok = readNumber(text, &c.hour, 2, 0, 23)
	if !ok || len(rest) == 0 {
		return nil, style, false
	}
	switch separator := rest[0]; {
	case separator == ':':
		rest, style, ok = c.readAfterColon(rest[1:])
	case ascii.IsDigit(separator):
		style = onlyDigits
		c.compact = true
		rest, ok = c.readDigitsOnly(rest)
	default:
		style = otherSeparators
		ok = len(text)-len(rest) == 2 && strings.IndexByte(".-_", separator) >= 0 && ascii.At(rest, 3) == separator &&
			c.readPairs(rest[1:], rest[4:])
		rest = rest[min(len(".00.05"), len(rest)):]
	}
	if !ok || ascii.IsDigit(ascii.At(rest, 0)) {
		return nil, style, false
	}
	if style != withoutSeconds {
		rest = c.readClockFraction(rest)
	}
	return c.readOptionalAMPM(rest), style, true
}

func (c *civil) readAfterColon(text []byte) (rest []byte, style clockStyle, ok bool) {
	rest, ok = readNumber(text, &c.minute, 2, 0, 59)
	if ascii.At(rest, 0) != ':' || !ascii.IsDigit(ascii.At(rest, 1)) {
		return rest, withoutSeconds, ok && len(text)-len(rest) == 2
	}
	rest, hasSeconds := readNumber(rest[1:], &c.second, 2, 0, 60)
	return rest, withColons, ok && hasSeconds
}

// readDigitsOnly reads what follows the hour, where thousandths or millionths may follow at once.
func (c *civil) readDigitsOnly(text []byte) (rest []byte, ok bool) {
	if digits := ascii.Digits(text); digits != 4 && digits != 7 && digits != 10 {
		return nil, false
	}
	return c.readFraction(text[4:]), c.readPairs(text, text[2:])
}

// readPairs reads a minute and a second of two digits each.
func (c *civil) readPairs(minute, second []byte) bool {
	afterMinute, minuteOK := readNumber(minute, &c.minute, 2, 0, 59)
	afterSecond, secondOK := readNumber(second, &c.second, 2, 0, 60)
	return minuteOK && secondOK && len(minute)-len(afterMinute) == 2 && len(second)-len(afterSecond) == 2
}

// readClockFraction also takes one after a colon. With fewer than three digits, that is a
// count of milliseconds without padding.
func (c *civil) readClockFraction(text []byte) []byte {
	if ascii.At(text, 0) != ':' || !ascii.IsDigit(ascii.At(text, 1)) {
		return c.readOptionalFraction(text)
	}
	rest := c.readFraction(text[1:])
	for digits := len(text) - 1 - len(rest); digits < 3; digits++ {
		c.nano /= 10
	}
	return rest
}

// plainISO is the shape of most timestamps of all. Reading it by position takes a third of the time.
const plainISO = "2026-03-01T14:00:05"

func (c *civil) readPlainISO(text []byte) bool {
	if len(text) < len(plainISO) || text[4] != '-' || text[7] != '-' || text[10] != 'T' && text[10] != ' ' ||
		text[13] != ':' || text[16] != ':' || ascii.IsDigit(ascii.At(text, len(plainISO))) {
		return false
	}
	pair := func(i int) int {
		if !ascii.IsDigit(text[i]) || !ascii.IsDigit(text[i+1]) {
			return 10_000 // which is too much for any field
		}
		return int(text[i]-'0')*10 + int(text[i+1]-'0')
	}
	*c = civil{year: 100*pair(0) + pair(2), month: pair(5), day: pair(8), hour: pair(11), minute: pair(14), second: pair(17)}
	return c.year >= 1000 && c.year <= 9999 && c.month >= 1 && c.month <= 12 && c.day >= 1 && c.day <= 31 &&
		c.hour <= 23 && c.minute <= 59 && c.second <= 60 && c.valid()
}

// readOptionalAMPM reads the AM or PM that may follow a time.
func (c *civil) readOptionalAMPM(text []byte) []byte {
	if c.hour > 12 {
		return text
	}
	half := trimSpaces(text)
	pm, rest, ok := cutAMPM(half)
	switch {
	case !ok, len(text)-len(half) > maxZoneGap, ascii.IsAlnum(ascii.At(rest, 0)), ascii.At(rest, 0) == '=':
		return text
	case c.isClassic() && len(half) < len(text) && goesOnAsName(rest): // a host
		return text
	}
	c.twelveHour = true
	c.pm = pm
	return rest
}
