package stamp

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// takeZoneOfName gives UTC to a time without a zone, if the name of its field says so.
func (z *statedZone) takeZoneOfName(name []byte) {
	if !z.hasZone() && namesUTC(name) {
		z.zoned = true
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
func (z *statedZone) readZoneField(line []byte, depth int) {
	if z.hasZone() || !containsAny(line, "tz", "TZ", "zone", "Zone", "ffset") {
		return
	}
	for s := scanFields(line); s.next() && !s.afterWords; {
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
			found.statedZone = statedZone{zoneName: bytes.ReplaceAll(value, []byte(`\/`), []byte("/"))}
		}
		*z = found.statedZone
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
