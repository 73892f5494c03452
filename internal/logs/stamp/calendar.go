package stamp

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"
)

// clockSkew is how far a timestamp may lie after a log's last change without being
// taken for one from the year before. File times are coarse, and senders' clocks run ahead.
const clockSkew = time.Minute

// maxZoneSpread is how far apart the clocks of two zones can be.
const maxZoneSpread = 26 * time.Hour

// A calendar supplies what timestamps leave out: the zone, the year or the date.
type calendar struct {
	zone    *time.Location
	changed time.Time    // zero while the log is being written
	names   [4]namedZone // the latest that were looked up, first
	minute  cachedMinute
	assumed *Assumed // or nil

	// lead is how far a time without a date may lie after the log's last change, and yet be of that day.
	lead time.Duration
}

// A cachedMinute is the start of the last minute that was resolved. Most lines share theirs
// with the line before, and looking up a zone takes longer than reading a timestamp.
type cachedMinute struct {
	key   minuteKey
	start time.Time
}

type minuteKey struct {
	year, month, day, yearDay, hour, minute, offset int32
	twelveHour, pm, zoned                           bool
	zone                                            *time.Location
}

// A namedZone is what a zone's name has meant in some year.
type namedZone struct {
	name  string
	year  int
	zone  *time.Location
	doubt *Doubt
}

func newCalendar(zone *time.Location, changed time.Time) calendar {
	if time.Since(changed).Abs() < clockSkew {
		changed = time.Time{}
	}
	return calendar{zone: zone, changed: changed}
}

// latest returns the latest time that a line of the log can have.
func (k *calendar) latest() time.Time {
	if k.changed.IsZero() {
		return time.Now().Add(clockSkew)
	}
	return k.changed.Add(clockSkew)
}

func (k *calendar) setLead(lead time.Duration) {
	k.lead = lead
	k.minute = cachedMinute{}
}

// leadOfUTC returns how far ahead a log seems that is written in UTC and read in the local zone. It is
// zero if the log's zone was given.
func (k *calendar) leadOfUTC() time.Duration {
	if !isLocal(k.zone) {
		return 0
	}
	_, offset := k.latest().In(k.zone).Zone()
	return time.Duration(max(-offset, 0)) * time.Second
}

// resolve turns c into a time. If c has no year, it takes the latest year that does
// not put it after the log's last change. If it has no date, it takes the latest such day.
// A time that a wrong zone may have put after that change stays there, and is doubted.
func (k *calendar) resolve(c *civil) (time.Time, *Doubt) {
	named := namedZone{zone: k.zone}
	if c.zoneName != nil && !c.zoned {
		named = k.lookUp(c.zoneName, c.year)
	}
	key := minuteKey{
		int32(c.year), int32(c.month), int32(c.day), int32(c.yearDay), int32(c.hour), int32(c.minute), int32(c.offset),
		c.twelveHour, c.pm, c.zoned, named.zone,
	}
	if key != k.minute.key {
		k.assumed.note(c)
		whole := *c
		whole.second = 0
		whole.nano = 0
		start := k.complete(&whole, named.zone)
		if c.year == 0 && k.mayStraddle(start, c) {
			t := k.complete(c, named.zone)
			if named.doubt == nil && t.After(k.latest()) {
				return t, aheadOfChange
			}
			return t, named.doubt
		}
		k.minute = cachedMinute{key: key, start: start}
	}
	return k.minute.start.Add(time.Duration(c.second)*time.Second + time.Duration(c.nano)), named.doubt
}

// mayStraddle reports whether the lines of one minute may get different years or days. That is so
// from the minute of the log's last change on, and while the log is written, for those about to come.
func (k *calendar) mayStraddle(start time.Time, c *civil) bool {
	age := k.latest().Sub(start)
	return age <= time.Minute || k.changed.IsZero() && (c.dateless() && age > 22*time.Hour-k.lead || age > 364*24*time.Hour-maxZoneSpread)
}

// complete supplies the year or the date, if c lacks it.
func (k *calendar) complete(c *civil, zone *time.Location) time.Time {
	if c.year != 0 {
		return c.in(c.year, zone)
	}
	latest := k.latest()
	switch {
	case c.hasZone():
	case c.dateless():
		latest = latest.Add(k.lead)
	default:
		latest = latest.Add(maxZoneSpread)
	}
	// In the timestamp's own zone, it may be the next day already.
	year, month, day := latest.UTC().AddDate(0, 0, 1).Date()
	for ; c.dateless(); day-- {
		if t := c.on(year, month, day, zone); !t.After(latest) {
			return t
		}
	}
	for ; ; year-- {
		if t := c.in(year, zone); !t.After(latest) && c.existsIn(year) {
			return t
		}
	}
}

func (k *calendar) lookUp(name []byte, year int) namedZone {
	for _, known := range k.names {
		if known.name == string(name) && known.year == year {
			return known
		}
	}
	found := namedZone{name: string(name), year: year, zone: k.zoneNamed(name, year)}
	if found.zone == nil {
		found.zone = k.zone
		found.doubt = &Doubt{Cause: UnknownZone, text: fmt.Sprintf("the zone %.40q is unknown or ambiguous, and was taken for that of times without one", name)}
	}
	copy(k.names[1:], k.names[:])
	k.names[0] = found
	return found
}

// zoneNamed returns nil if it cannot tell. What the log's zone or the local one calls itself
// comes before a name's usual meaning. A log's zone that is a bare offset is the answer to
// what a name means.
func (k *calendar) zoneNamed(name []byte, year int) *time.Location {
	if bytes.IndexByte(name, '/') >= 0 {
		if zone, err := time.LoadLocation(string(name)); err == nil {
			return zone
		}
	}
	if year == 0 {
		year = k.latest().Year()
	}
	for _, zone := range []*time.Location{k.zone, time.Local} {
		for _, month := range []time.Month{time.January, time.July} {
			own, offset := time.Date(year, month, 15, 0, 0, 0, 0, zone).Zone()
			if strings.EqualFold(own, string(name)) {
				return time.FixedZone(own, offset)
			}
			if isRegionOf(own, name) {
				return zone
			}
		}
	}
	if minutes, known := usualOffset(name); known {
		return time.FixedZone(string(name), 60*minutes)
	}
	if isOffset(k.zone) || isVague(name) && !isLocal(k.zone) {
		return k.zone
	}
	return nil
}

// isRegionOf reports whether a name such as ET or Eastern Standard Time stands for the American zone
// that calls itself own in winter. Windows says Standard all year.
func isRegionOf(own string, name []byte) bool {
	for _, region := range regions {
		if own == region[:1]+"ST" && region != "Central" { // CST is China's too
			return slices.Contains([]string{region[:1] + "T", region + " Time", region + " Standard Time", region + " Daylight Time"}, string(name))
		}
	}
	return false
}
