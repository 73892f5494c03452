package stamp

import "bytes"

// A format is a group of layouts that may be mixed in one log.
type format struct {
	layouts    []Layout
	start      startKind
	zoned      bool // whether a zone may follow
	distinct   bool // whether only a timestamp can look like this
	indented   bool // whether its lines may be indented
	bareNumber bool // whether it is a mere number
	ambiguous  bool // whether it is known only so that it can be refused
}

// A startKind is how a text starts. Checking it rules out most formats at once.
type startKind uint8

const (
	anyStart startKind = iota
	longNumber
	shortNumber    // of one or two digits
	monthOrDayName // soon followed by a time
	oneLetter      // before a digit
)

func startKindOf(text []byte) startKind {
	const nameReach = len("Wednesday September 30 00:")
	switch {
	case len(text) < 3:
	case isDigit(text[0]) && isDigit(text[1]) && isDigit(text[2]):
		return longNumber
	case isDigit(text[0]):
		return shortNumber
	case isLetter(text[0]) && isDigit(text[1]):
		return oneLetter
	case isLetter(text[0]) && bytes.IndexByte(text[:min(len(text), nameReach)], ':') >= 0:
		return monthOrDayName
	}
	return anyStart
}

var iso8601 = format{start: longNumber, zoned: true, layouts: []Layout{
	"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d_%H:%M:%S", "%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M", "%Y%m%dT%H%M%S",
}}

// knownFormats are tried in order. Of two that start alike, the longer comes first.
var knownFormats = []format{
	iso8601,
	// Go's log, nginx's errors; Gin
	{start: longNumber, zoned: true, layouts: []Layout{"%Y/%m/%d %H:%M:%S", "%Y/%m/%d - %H:%M:%S"}},
	// Apache's and nginx's requests, also in JSON; Django's
	{start: shortNumber, zoned: true, distinct: true, layouts: []Layout{
		"%d/%b/%Y:%H:%M:%S", `%d\/%b\/%Y:%H:%M:%S`, "%d/%b/%Y %H:%M:%S",
	}},
	// Apache's errors, date
	{start: monthOrDayName, layouts: []Layout{"%a %b %d %H:%M:%S %Y", "%a %b %d %H:%M:%S %Z %Y"}},
	// Redis, Tomcat
	{start: shortNumber, zoned: true, layouts: []Layout{"%d %b %Y %H:%M:%S", "%d-%b-%Y %H:%M:%S"}},
	// Java's own logger, Cisco
	{start: monthOrDayName, zoned: true, layouts: []Layout{"%b %d, %Y %H:%M:%S", "%b %d %Y %H:%M:%S"}},
	// syslog
	{start: monthOrDayName, layouts: []Layout{"%b %d %H:%M:%S"}},
	// klog, glog
	{start: oneLetter, layouts: []Layout{"%" + Layout(severity) + "%m%d %H:%M:%S", "%" + Layout(severity) + "%Y%m%d %H:%M:%S"}},
	{bareNumber: true, layouts: []Layout{"%" + Layout(recentEpoch)}},
	{start: shortNumber, ambiguous: true, layouts: []Layout{
		"%d/%d/%Y %H:%M", "%d.%d.%Y %H:%M", "%d-%d-%Y %H:%M", "%d/%d/%Y, %H:%M", "%d/%d/%Y:%H:%M", "%d/%d/%YT%H:%M",
		"%d/%d/%y %H:%M", "%d.%d.%y %H:%M", "%d-%d-%y %H:%M", "%d/%d %H:%M", "%d-%d %H:%M",
	}},
}

// read reads a timestamp from the start of text, and returns the rest.
func (f *format) read(text []byte, c *civil) (rest []byte, ok bool) {
	for _, layout := range f.layouts {
		rest, ok = layout.read(text, c)
		if ok {
			if f.zoned {
				rest = c.readOptionalZone(rest)
			}
			return rest, true
		}
	}
	return nil, false
}
