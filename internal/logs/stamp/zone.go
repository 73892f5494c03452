package stamp

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// readOptionalZone reads the zone that may follow a time, with or without a space.
func (c *civil) readOptionalZone(text []byte) []byte {
	if len(text) == 0 {
		return text
	}
	zone := text
	spaced := text[0] == ' ' && len(text) > 1
	if spaced {
		zone = text[1:]
	}
	withZone := *c
	rest, ok := withZone.readOffset(zone)
	if n := len(zone) - len(rest); ok && spaced && (n == 1 || n == 3 && zone[0] == '-' && zone[1] != '0') {
		return text // "Z is up" and "-12 items" are messages
	}
	if !ok {
		rest, ok = withZone.readZoneName(zone)
	}
	if !ok || !withZone.zoned || len(rest) > 0 && isAlnum(rest[0]) {
		return text
	}
	*c = withZone
	return rest
}

// readOffset reads Z, +01, +0100 or +01:00.
func (c *civil) readOffset(text []byte) (rest []byte, ok bool) {
	c.zoned = true
	if text[0] == 'Z' || text[0] == 'z' {
		return text[1:], true
	}
	var hours, minutes int
	rest, ok = readNumber(text[1:], &hours, 2, 0, 23)
	if !ok || len(text)-len(rest) != 3 || text[0] != '+' && text[0] != '-' {
		return nil, false
	}
	if len(rest) > 2 && rest[0] == ':' && isDigit(rest[1]) {
		rest = rest[1:]
	}
	if len(rest) > 1 && isDigit(rest[0]) && isDigit(rest[1]) {
		rest, ok = readNumber(rest, &minutes, 2, 0, 59)
	}
	c.offset = 3600*hours + 60*minutes
	if text[0] == '-' {
		c.offset = -c.offset
	}
	return rest, ok
}

// readZoneName reads a name in capitals. A name that is unknown, or that several
// zones share, such as CST and IST, is taken to mean the local zone.
func (c *civil) readZoneName(text []byte) (rest []byte, ok bool) {
	n := 0
	for n < len(text) && text[n]-'A' < 26 {
		n++
	}
	hours, known := hoursEast(string(text[:min(n, 8)]))
	c.zoned = known
	c.offset = 3600 * hours
	rest = text[n:]
	if known && hours == 0 && len(rest) > 0 && (rest[0] == '+' || rest[0] == '-') {
		return c.readOffset(rest) // GMT+01:00
	}
	return rest, n >= 3 && n <= 5
}

func hoursEast(name string) (hours int, known bool) {
	switch name {
	case "UTC", "GMT", "WET":
		return 0, true
	case "CET", "WEST":
		return 1, true
	case "CEST", "EET":
		return 2, true
	case "EEST", "MSK":
		return 3, true
	case "JST", "KST":
		return 9, true
	case "EDT":
		return -4, true
	case "EST":
		return -5, true
	case "MDT":
		return -6, true
	case "MST", "PDT":
		return -7, true
	case "PST":
		return -8, true
	}
	return 0, false
}

// LocalZone returns the zone that TZ names. Package time reads TZ only as the name of
// a file, and takes anything else for UTC: both a typo and a rule such as JST-9.
func LocalZone() (*time.Location, error) {
	tz := strings.TrimPrefix(os.Getenv("TZ"), ":")
	if tz == "" || tz == "UTC" || time.Local.String() != "UTC" {
		return time.Local, nil
	}
	// A zone file with one nameless zone and no transitions, and the rule for all time after.
	header := "TZif2" + strings.Repeat("\x00", 15+4*4) + "\x00\x00\x00\x01\x00\x00\x00\x01" + strings.Repeat("\x00", 6+1)
	zone, err := time.LoadLocationFromTZData(tz, []byte(header+header+"\n"+tz+"\n"))
	if err == nil {
		if name, _ := time.Now().In(zone).Zone(); name != "" {
			return zone, nil
		}
	}
	return nil, fmt.Errorf("TZ=%s is no time zone that this machine knows", tz)
}
