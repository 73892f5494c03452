package stamp

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
)

// maxZoneGap is how many blanks may come between a time and its zone, or its AM or PM.
const maxZoneGap = 8

// A zoneGap is what stands between a time and something that may be its zone.
type zoneGap struct {
	size    int
	spaced  bool // whether there is more than a bracket
	wide    bool // whether there is more than one space, so that another column may have begun
	bracket byte // that opens just before the zone, if any
}

func readZoneGap(text []byte) (g zoneGap) {
	switch ascii.At(text, 0) {
	case ',', ']', '|':
		g.size = 1
	case ' ', '\t', '(', '[':
	case noBreakSpace[0]:
		if ascii.HasPrefix(text, noBreakSpace) {
			return zoneGap{size: len(noBreakSpace), spaced: true}
		}
		return g
	default:
		return g
	}
	g.size += min(ascii.Count(text[g.size:], ascii.IsBlank), maxZoneGap)
	if ascii.HasPrefix(text[g.size:], "| ") {
		g.size += len("| ")
	}
	g.spaced = g.size > 0
	g.wide = g.size > 1 || g.size == 1 && text[0] != ' '
	if next := ascii.At(text, g.size); next == '(' || next == '[' {
		g.bracket = next
		g.size++
	} else if text[0] == ']' { // the message has begun
		return zoneGap{}
	}
	return g
}

// readOptionalZone reads the zone that may follow a time. It leaves alone a host, a tag or a word
// of the message that is spelled like one.
func (c *civil) readOptionalZone(text []byte) []byte {
	gap := readZoneGap(text)
	zone := text[gap.size:]
	var (
		found statedZone
		rest  []byte
		ok    bool
	)
	switch first := ascii.At(zone, 0); {
	case first|0x20 == 'z' && gap.size == 0:
		rest, ok = found.readOffset(zone)
	case first == '+' || first == '-':
		rest, ok = found.readOffsetAfter(gap, zone)
	case ascii.IsLetter(first):
		rest, ok = found.readNameAfter(gap, zone)
		ok = ok && (gap.size == 0 || !goesOnAsName(rest) && !c.isHost(zone[:len(zone)-len(rest)], gap, rest))
	}
	if !ok || ascii.IsAlnum(ascii.At(rest, 0)) || gap.bracket != 0 && ascii.At(rest, 0) != ')' && ascii.At(rest, 0) != ']' {
		return text
	}
	c.statedZone = found
	return rest
}

func (z *statedZone) readOffsetAfter(gap zoneGap, text []byte) (rest []byte, ok bool) {
	digits := ascii.Digits(text[1:])
	switch {
	case ascii.At(text, 1) == '-' && ascii.Digits(text[2:]) >= 2: // a sign was put before a negative number
		rest, ok = z.readLikelyOffset(text[1:], true)
		return rest, ok && len(text)-len(rest) >= len("--0800")
	case !gap.wide && gap.bracket == 0:
		return z.readLikelyOffset(text, gap.spaced)
	}
	rest, ok = z.readLikelyOffset(text, true)
	ok = ok && z.offset%(15*60) == 0         // unlike most durations
	if ok && digits == 4 && text[1] != '0' { // as likely an amount
		*z = statedZone{zoneName: text[:len("-1000")]}
	}
	return rest, ok && len(text)-len(rest) >= len("+0100") && !goesOnAsName(rest)
}

func (z *statedZone) readNameAfter(gap zoneGap, text []byte) (rest []byte, ok bool) {
	if text[0] == 'Z' && !ascii.IsAlnum(ascii.At(text, 1)) {
		z.zoned = true
		return text[1:], !gap.wide && !ascii.HasAnyPrefix(text, `Z:\`, "Z:/", "Z=")
	}
	rest, ok = z.readZoneName(text)
	switch name := z.zoneName; {
	case !ok, ascii.At(rest, 0) == '=':
		return nil, false
	case z.zoned:
		return rest, true
	case gap.size == 0:
		return rest, looksLikeZone(name) || !level.IsName(name)
	case gap.wide:
		return rest, isPlainlyZone(name)
	case gap.bracket == '[':
		return rest, looksLikeZone(name) && !isAlsoWord(name)
	default:
		return rest, looksLikeZone(name)
	}
}

// goesOnAsName reports whether the word before rest is only the start of a name such as WEST-DC1.
func goesOnAsName(rest []byte) bool {
	if c := ascii.At(rest, 0); c != '-' && c != '_' && c != '.' || !ascii.IsAlnum(ascii.At(rest, 1)) {
		return false
	}
	return !level.IsName(rest[1 : 1+ascii.Count(rest[1:], ascii.IsAlnum)])
}

// isHost reports whether a name after the time stands where syslog has the host.
func (c *civil) isHost(name []byte, gap zoneGap, rest []byte) bool {
	if gap.bracket != 0 || ascii.At(rest, 0) != ' ' || string(name) == "UTC" || string(name) == "GMT" || bytes.ContainsAny(name, "/+ ") {
		return false
	}
	next := ascii.FirstWord(rest[1:])
	if c.isClassic() {
		return wrapper.IsTag(next) || wrapper.IsPriority(next) || isAlsoWord(name) && ascii.Digits(next) != len("2026")
	}
	return isAlsoWord(name) && wrapper.IsTag(next) && (ascii.IsLower(next[0]) || bytes.HasSuffix(next, []byte("]:")))
}

// isClassic reports whether the date is as in syslog's classic form: a month's name and no year.
func (c *civil) isClassic() bool { return c.year == 0 && c.month != 0 }

// spelledZoneSize returns the length of a name such as Pacific Standard Time, or zero.
func spelledZoneSize(text []byte) int {
	const mostWords = 5
	var previous []byte
	for at, words := 0, 0; words < mostWords && ascii.IsUpper(ascii.At(text, at)); words++ {
		word := text[at : at+ascii.Count(text[at:], ascii.IsLetter)]
		at += len(word)
		if string(word) == "Time" && (words > 1 && slices.Contains(beforeTime, string(previous)) || words == 1 && slices.Contains(regions, string(previous))) {
			return at
		}
		if ascii.HasPrefix(text[at:], ". ") && len(word) == 1 { // W. Europe
			at++
		}
		if ascii.At(text, at) != ' ' || level.IsName(word) {
			return 0
		}
		at++
		previous = word
	}
	return 0
}

var (
	beforeTime = []string{"Standard", "Daylight", "Summer", "Mean", "Universal", "European"}
	regions    = []string{"Pacific", "Mountain", "Central", "Eastern"}
)
