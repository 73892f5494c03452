package stamp

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A statedZone is what a timestamp says about its zone, if anything.
type statedZone struct {
	zoned    bool
	offset   int    // seconds east of UTC, if zoned
	zoneName []byte // if it is not zoned, and names a zone
}

func (z *statedZone) hasZone() bool { return z.zoned || z.zoneName != nil }

// readLikelyOffset is readOffset where a number may as well be part of the message, as in
// "-12 items". Three digits are minutes, as Db2 and WMI write them.
func (z *statedZone) readLikelyOffset(text []byte, spaced bool) (rest []byte, ok bool) {
	const quarter, farthest = 15 * 60, 14 * 3600
	digits := ascii.Digits(text[1:])
	if digits == 3 && !spaced {
		rest, ok = readNumber(text[1:], &z.offset, 3, 0, farthest/60)
		z.zoned = true
		z.offset *= 60 * signOf(text[0])
		return rest, ok && z.offset%quarter == 0
	}
	rest, ok = z.readOffset(text)
	switch {
	case !ok, len(text)-len(rest) == len("+01:00"):
		return rest, ok
	case spaced && digits == 2 && text[0] == '-' && text[1] != '0':
		return nil, false
	}
	return rest, z.offset%quarter == 0 && max(z.offset, -z.offset) <= farthest
}

func signOf(sign byte) int {
	if sign == '-' {
		return -1
	}
	return 1
}

// readOffset reads Z, +01, +0100 or +01:00.
func (z *statedZone) readOffset(text []byte) (rest []byte, ok bool) {
	z.zoned = true
	if text[0] == 'Z' || text[0] == 'z' {
		return text[1:], true
	}
	var hours, minutes int
	rest, ok = readNumber(text[1:], &hours, 2, 0, 23)
	if !ok || len(text)-len(rest) != 3 || text[0] != '+' && text[0] != '-' {
		return nil, false
	}
	if len(rest) > 2 && rest[0] == ':' && ascii.IsDigit(rest[1]) {
		rest = rest[1:]
	}
	if len(rest) > 1 && ascii.IsDigit(rest[0]) && ascii.IsDigit(rest[1]) {
		rest, ok = readNumber(rest, &minutes, 2, 0, 59)
	}
	z.offset = signOf(text[0]) * (3600*hours + 60*minutes)
	return rest, ok
}

// readZoneName reads an abbreviation, a name such as America/New_York or Pacific Standard Time, or
// UTC with any offset.
func (z *statedZone) readZoneName(text []byte) (rest []byte, ok bool) {
	size := ascii.Count(text, ascii.IsLetter)
	if ascii.At(text, size) == '/' && slices.Contains(areas, string(text[:size])) {
		size = ascii.Count(text, func(c byte) bool { return ascii.IsAlnum(c) || strings.IndexByte("/_-+", c) >= 0 })
		z.zoneName = text[:size]
		return text[size:], true
	}
	if spelled := spelledZoneSize(text); spelled > 0 {
		size = spelled
	} else if !isOddlySpelledZone(text[:size]) {
		size = ascii.Count(text, ascii.IsUpper)
		if size < 3 || size > 5 {
			return nil, false
		}
	}
	name, rest := text[:size], text[size:]
	switch string(name) {
	case "UTC", "GMT", "utc", "gmt", "Utc", "Coordinated Universal Time", "Greenwich Mean Time":
	default:
		z.zoneName = name
		return rest, true
	}
	z.zoned = true
	switch sign := ascii.At(rest, 0); {
	case sign != '+' && sign != '-' || !ascii.IsDigit(ascii.At(rest, 1)):
		return rest, true
	case !ascii.IsDigit(ascii.At(rest, 2)): // GMT+8, or UTC+5:30
		z.offset = 3600 * int(rest[1]-'0')
		rest = rest[2:]
		if ascii.HasAnyPrefix(rest, ":00", ":30", ":45") {
			z.offset += 600*int(rest[1]-'0') + 60*int(rest[2]-'0')
			rest = rest[3:]
		}
		z.offset *= signOf(sign)
		return rest, true
	}
	return z.readOffset(rest)
}
