package stamp

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

func (c *civil) hasZone() bool { return c.zoned || c.zoneName != nil }

// takeZoneOfName gives UTC to a time without a zone, if the name of its field says so.
func (c *civil) takeZoneOfName(name []byte) {
	if !c.hasZone() && namesUTC(name) {
		c.zoned = true
	}
}

// namesUTC reports whether the name of a field says that its time is in UTC, as UtcTime and
// timestamp_utc do, and outcome_time does not.
func namesUTC(name []byte) bool {
	for i := 0; i+3 <= len(name); i++ {
		if !hasPrefixFold(name[i:], "utc") && !hasPrefixFold(name[i:], "gmt") {
			continue
		}
		if i == 0 || i+3 == len(name) || !ascii.IsLetter(name[i-1]) || ascii.IsUpper(name[i]) && ascii.IsLower(name[i-1]) {
			return true
		}
	}
	return false
}

// readZoneField gives a time without a zone that of a field such as tz, at the same depth. A value
// that is not understood is kept as the zone's name, and so is doubted.
func (c *civil) readZoneField(line []byte, depth int) {
	if c.hasZone() || !containsAny(line, "tz", "TZ", "zone", "Zone", "ffset") {
		return
	}
	for s := scanFields(line); s.next(); {
		if s.depth != depth || !isZoneKey(s.name) {
			continue
		}
		value := s.value[:ascii.Count(s.value, func(c byte) bool {
			return c != '"' && c != ',' && c != '}' && c != '\r' && (s.isJSON || !ascii.IsBlank(c))
		})]
		if len(value) == 0 || ascii.HasAnyPrefix(value, "null", "local", "Local", "{") {
			return
		}
		var found civil
		if rest := found.readOptionalZone(value); len(rest) > 0 {
			found = civil{zoneName: bytes.ReplaceAll(value, []byte(`\/`), []byte("/"))}
		}
		c.zoned = found.zoned
		c.offset = found.offset
		c.zoneName = found.zoneName
		return
	}
}

func isZoneKey(name []byte) bool {
	var buffer [32]byte
	switch string(ascii.Lower(name, &buffer)) {
	case "tz", "timezone", "time_zone", "tzname", "tz_offset", "utc_offset", "utcoffset":
		return true
	}
	return false
}
