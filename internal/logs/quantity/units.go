package quantity

import (
	"bytes"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// CutUnit returns the word that follows a number, after at most one blank.
func CutUnit(text []byte) (name, rest []byte) {
	text = bytes.TrimPrefix(text, []byte{' '})
	size := ascii.Count(text, func(c byte) bool { return ascii.IsLetter(c) || c >= utf8.RuneSelf })
	return text[:size], text[size:]
}

// TimeUnit returns the unit with a name, or zero.
func TimeUnit(name []byte) time.Duration {
	const day = 24 * time.Hour
	switch string(name) {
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

// SizeUnit returns the bytes of the unit with a name, or zero. kB and MB are powers of 1000. KiB and Mi are powers
// of 1024, and so is a letter alone, as ls and du print it.
func SizeUnit(name []byte) uint64 {
	switch string(name) {
	case "":
		return 0
	case "B", "byte", "bytes":
		return 1
	}
	power, base := 1+strings.IndexByte("kmgtpe", name[0]|0x20), uint64(1024)
	switch string(name[1:]) {
	case "B", "b":
		base = 1000
	case "iB", "ib", "i":
	case "":
		if ascii.IsLower(name[0]) && name[0] != 'k' {
			return 0
		}
	default:
		return 0
	}
	if power == 0 {
		return 0
	}
	unit := base
	for range power - 1 {
		unit *= base
	}
	return unit
}

// UnitsInName returns what the name of a field says of its plain numbers: a unit of time as its last word, as in
// took_ms, and whether they are bytes, as in bytesSent.
func UnitsInName(path string) (unit time.Duration, areBytes bool) {
	var words []string
	start := 0
	for i := range len(path) + 1 {
		if i == len(path) || !ascii.IsLetter(path[i]) || i > 0 && ascii.IsUpper(path[i]) && ascii.IsLower(path[i-1]) {
			words = append(words, strings.ToLower(strings.TrimLeft(path[start:i], "_.-")))
			start = i
		}
	}
	if last := words[len(words)-1]; len(last) > 1 {
		unit = TimeUnit([]byte(last))
	}
	return unit, slices.Contains(words, "bytes")
}
