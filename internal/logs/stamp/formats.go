package stamp

import "bytes"

// A format is the spellings that may be mixed in one log.
type format struct {
	layouts   []Layout
	opening   opening
	zoned     bool // whether a zone may follow
	distinct  bool // whether nothing but a stamp is written so
	indented  bool // whether its lines may be
	bare      bool // whether it is a mere number
	ambiguous bool // whether it is known only so that it can be refused
}

// An opening is how a text starts. A look at it rules out most formats at once.
type opening uint8

const (
	anyhow opening = iota
	longNumber
	shortNumber // of one or two digits
	someName    // soon followed by a time
	oneLetter   // before a digit
)

func openingOf(text []byte) opening {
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
		return someName
	}
	return anyhow
}

var iso8601 = format{opening: longNumber, zoned: true, layouts: []Layout{
	"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S", "%Y-%m-%d_%H:%M:%S", "%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M", "%Y%m%dT%H%M%S",
}}

// known has the longer of two formats that start alike first.
var known = []format{
	iso8601,
	// Go's log, nginx's errors; Gin
	{opening: longNumber, zoned: true, layouts: []Layout{"%Y/%m/%d %H:%M:%S", "%Y/%m/%d - %H:%M:%S"}},
	// Apache's and nginx's requests, also in JSON; Django's
	{opening: shortNumber, zoned: true, distinct: true, layouts: []Layout{"%d/%b/%Y:%H:%M:%S", `%d\/%b\/%Y:%H:%M:%S`, "%d/%b/%Y %H:%M:%S"}},
	// Apache's errors, date
	{opening: someName, layouts: []Layout{"%a %b %d %H:%M:%S %Y", "%a %b %d %H:%M:%S %Z %Y"}},
	// Redis, Tomcat
	{opening: shortNumber, zoned: true, layouts: []Layout{"%d %b %Y %H:%M:%S", "%d-%b-%Y %H:%M:%S"}},
	// Java's own logger, Cisco
	{opening: someName, zoned: true, layouts: []Layout{"%b %d, %Y %H:%M:%S", "%b %d %Y %H:%M:%S"}},
	// syslog
	{opening: someName, layouts: []Layout{"%b %d %H:%M:%S"}},
	// klog, glog
	{opening: oneLetter, layouts: []Layout{"%" + Layout(severity) + "%m%d %H:%M:%S", "%" + Layout(severity) + "%Y%m%d %H:%M:%S"}},
	{bare: true, layouts: []Layout{"%" + Layout(recentEpoch)}},
	{opening: shortNumber, ambiguous: true, layouts: []Layout{
		"%d/%d/%Y %H:%M", "%d.%d.%Y %H:%M", "%d-%d-%Y %H:%M", "%d/%d/%Y, %H:%M", "%d/%d/%Y:%H:%M", "%d/%d/%YT%H:%M",
		"%d/%d/%y %H:%M", "%d.%d.%y %H:%M", "%d-%d-%y %H:%M", "%d/%d %H:%M", "%d-%d %H:%M",
	}},
}

// read reads a stamp from the start of text, and returns the rest.
func (f *format) read(text []byte, c *civil) (rest []byte, ok bool) {
	for _, layout := range f.layouts {
		if rest, ok = layout.read(text, c); ok {
			if f.zoned {
				rest = c.readAnyZone(rest)
			}
			return rest, true
		}
	}
	return nil, false
}
