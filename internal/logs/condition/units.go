package condition

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

const day = 24 * time.Hour

// parseDuration takes numbers with units, such as 50ms, 1m30s, 2d or 1.5 s, and returns nanoseconds.
func parseDuration(text []byte) (sum float64, ok bool) {
	rest, negative := bytes.CutPrefix(text, []byte{'-'})
	for rest = bytes.TrimPrefix(rest, []byte{'+'}); len(rest) > 0; {
		amount, name, after := cutQuantity(rest)
		unit := timeUnit(string(name))
		if unit == 0 {
			return 0, false
		}
		sum += math.Round(amount * float64(unit))
		rest = ascii.TrimBlanks(after)
		ok = true
	}
	if negative {
		sum = -sum
	}
	return sum, ok
}

func timeUnit(name string) time.Duration {
	switch name {
	case "ns", "nsec", "nanos", "nanoseconds":
		return time.Nanosecond
	case "us", "\u00b5s", "\u03bcs", "usec", "micros", "microseconds":
		return time.Microsecond
	case "ms", "msec", "millis", "milliseconds":
		return time.Millisecond
	case "s", "sec", "secs", "second", "seconds":
		return time.Second
	case "m", "min", "mins", "minute", "minutes":
		return time.Minute
	case "h", "hr", "hour", "hours":
		return time.Hour
	case "d", "day", "days":
		return day
	case "w", "week", "weeks":
		return 7 * day
	}
	return 0
}

// parseSize takes a number with a unit, and returns bytes. kB and MB are powers of 1000. KiB and Mi are powers
// of 1024, and so is a letter alone, as ls and du print it.
func parseSize(text []byte) (_ float64, ok bool) {
	amount, name, rest := cutQuantity(text)
	if len(name) == 0 || len(rest) > 0 {
		return 0, false
	}
	if unit := string(name); unit == "B" || unit == "byte" || unit == "bytes" {
		return amount, true
	}
	power := 1 + strings.IndexByte("kmgtpe", name[0]|0x20)
	switch string(name[1:]) {
	case "B", "b":
		return math.Round(amount * math.Pow(1000, float64(power))), power > 0
	case "iB", "ib", "i":
	case "":
		if ascii.IsLower(name[0]) && name[0] != 'k' {
			return 0, false
		}
	default:
		return 0, false
	}
	return math.Round(amount * math.Pow(1024, float64(power))), power > 0
}

// cutQuantity reads a number and the word after it. Without a number, that word is empty.
func cutQuantity(text []byte) (amount float64, unit, rest []byte) {
	size := ascii.Count(text, func(c byte) bool { return ascii.IsDigit(c) || c == '.' })
	if size == 0 || size == len(text) {
		return 0, nil, text
	}
	amount, err := strconv.ParseFloat(string(text[:size]), 64)
	if err != nil {
		return 0, nil, text
	}
	rest = bytes.TrimPrefix(text[size:], []byte{' '})
	size = ascii.Count(rest, func(c byte) bool { return ascii.IsLetter(c) || c >= utf8.RuneSelf })
	return amount, rest[:size], rest[size:]
}

// unitInName returns the unit that the last word of a field's name gives its plain numbers, as in
// took_ms or bytesSent, in nanoseconds or bytes. It is zero if there is none.
func unitInName(path string, of kind) float64 {
	var words []string
	start := 0
	for i := range len(path) + 1 {
		if i == len(path) || !ascii.IsLetter(path[i]) || i > 0 && ascii.IsUpper(path[i]) && ascii.IsLower(path[i-1]) {
			words = append(words, strings.ToLower(strings.TrimLeft(path[start:i], "_.-")))
			start = i
		}
	}
	last := words[len(words)-1]
	switch {
	case of == aSize && slices.Contains(words, "bytes"):
		return 1
	case of == aDuration && len(last) > 1:
		return float64(timeUnit(last))
	}
	return 0
}
