package stamp

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// areas are the first parts of IANA's names.
var areas = []string{"Africa", "America", "Antarctica", "Arctic", "Asia", "Atlantic", "Australia", "Canada", "Etc", "Europe", "Indian", "Pacific", "US"}

// usualOffset returns the minutes east of UTC of the names that have one usual meaning.
func usualOffset(name []byte) (minutes int, known bool) {
	switch string(name) {
	case "UTC", "GMT", "WET":
		return 0, true
	case "CET", "MET", "MEZ", "WEST", "BST", "WAT":
		return 1 * 60, true
	case "CEST", "cest", "MEST", "MESZ", "EET", "SAST", "CAT":
		return 2 * 60, true
	case "EEST", "MSK", "EAT", "IDT", "TRT":
		return 3 * 60, true
	case "PKT":
		return 5 * 60, true
	case "WIB", "ICT":
		return 7 * 60, true
	case "HKT", "SGT", "AWST", "WITA", "PHT", "MYT":
		return 8 * 60, true
	case "JST", "jst", "KST":
		return 9 * 60, true
	case "ACST":
		return 9*60 + 30, true
	case "AEST", "ChST":
		return 10 * 60, true
	case "ACDT":
		return 10*60 + 30, true
	case "AEDT":
		return 11 * 60, true
	case "NZST":
		return 12 * 60, true
	case "NZDT":
		return 13 * 60, true
	case "BRST":
		return -2 * 60, true
	case "NDT":
		return -2*60 - 30, true
	case "ADT", "BRT":
		return -3 * 60, true
	case "NST":
		return -3*60 - 30, true
	case "EDT", "edt":
		return -4 * 60, true
	case "EST", "CDT":
		return -5 * 60, true
	case "MDT":
		return -6 * 60, true
	case "MST", "PDT", "pdt":
		return -7 * 60, true
	case "PST", "pst", "AKDT":
		return -8 * 60, true
	case "AKST", "HDT":
		return -9 * 60, true
	case "HST":
		return -10 * 60, true
	}
	return 0, false
}

// oddlySpelledZones are the abbreviations that are not three to five capitals.
var oddlySpelledZones = []string{
	"PT", "MT", "CT", "ET", "ChST", "Utc", "utc", "gmt", "pst", "pdt", "mst", "mdt", "cst", "cdt", "est", "edt", "bst", "cet", "cest", "jst",
}

func isOddlySpelledZone(name []byte) bool {
	if len(name) < 2 || len(name) > 4 || name[len(name)-1]|0x20 != 't' && name[len(name)-1] != 'c' {
		return false
	}
	return slices.Contains(oddlySpelledZones, string(name))
}

// isVague reports whether a name may mean both summer and winter time, or be no zone at all.
// Such a name is never at odds with the zone that the user gives.
func isVague(name []byte) bool {
	return isOddlySpelledZone(name) || slices.Contains(name, ' ') || !ascii.IsLetter(name[0])
}

// isAlsoWord reports whether an abbreviation is as likely to name a host or a part of a program.
func isAlsoWord(name []byte) bool {
	switch string(name) {
	case "WEST", "WET", "MET", "CAT", "EAT", "WAT", "ICT", "AFT", "AMT", "ART", "COT", "ECT", "VET", "WIT", "AST", "PT", "MT", "CT", "ET":
		return true
	}
	return ascii.IsLower(ascii.At(name, 0))
}

// isPlainlyZone reports whether a name is a zone's even at some distance from the time.
func isPlainlyZone(name []byte) bool {
	_, known := usualOffset(name)
	return known && !isAlsoWord(name) || string(name) == "CST" || string(name) == "IST" || bytes.ContainsAny(name, "/ ")
}

// looksLikeZone tells a zone's name from the first word of a message, such as INFO or POST.
func looksLikeZone(name []byte) bool {
	if _, known := usualOffset(name); known || slices.Contains(name, '/') || slices.Contains(name, ' ') || isOddlySpelledZone(name) {
		return true
	}
	n := len(name)
	if n < 3 || n > 4 || name[n-1] != 'T' {
		return false
	}
	if name[n-2] == 'S' || name[n-2] == 'D' {
		return !slices.Contains(wordsLikeZones, string(name))
	}
	return slices.Contains(rareZones, string(name))
}

var (
	wordsLikeZones = []string{
		"POST", "TEST", "HOST", "LIST", "LAST", "REST", "LOST", "FAST", "COST", "BEST", "JUST", "MUST", "PAST",
		"DIST", "CAST", "EAST", "MOST", "DEST", "INST", "CUST", "HIST", "RUST", "DST", "RST", "TST", "LST", "UPDT", "AUDT",
	}
	rareZones = []string{"AFT", "AMT", "ART", "AZT", "CLT", "COT", "ECT", "FJT", "MMT", "NPT", "PGT", "PYT", "UYT", "UZT", "VET", "WIT"}
)

// ParseZone reads a name such as Europe/Paris or UTC, or an offset such as +05:30. An abbreviation
// may be in lower case.
func ParseZone(text string) (*time.Location, error) {
	if !strings.Contains(text, "/") {
		if zone, err := parseZone(strings.ToUpper(text)); err == nil {
			return zone, nil
		}
	}
	return parseZone(text)
}

func parseZone(text string) (*time.Location, error) {
	if text == "Z" {
		return time.UTC, nil
	}
	var c civil
	offset := strings.TrimPrefix(strings.TrimPrefix(text, "UTC"), "GMT")
	if rest, ok := c.readZoneName([]byte("UTC" + offset)); ok && len(rest) == 0 && text != "" {
		return fixedZone(c.offset), nil
	}
	if minutes, known := usualOffset([]byte(text)); known && !slices.Contains([]string{"CET", "EET", "MET", "WET"}, text) {
		return fixedZone(60 * minutes), nil
	}
	if zone, err := time.LoadLocation(text); err == nil && text != "" {
		return zone, nil
	}
	return nil, errors.New("it takes a name that this machine knows, such as UTC or Asia/Kolkata, or an offset such as +05:30")
}

// fixedZone returns a zone whose name is its offset, unless that is zero.
func fixedZone(offset int) *time.Location {
	if offset == 0 {
		return time.UTC
	}
	return time.FixedZone(time.Unix(0, 0).In(time.FixedZone("", offset)).Format("-07:00"), offset)
}

// isOffset reports whether a zone was given as an offset.
func isOffset(zone *time.Location) bool { return strings.IndexAny(zone.String(), "+-") == 0 }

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

// isLocal reports whether a zone is the one that [LocalZone] returns, and so was not chosen for the log.
func isLocal(zone *time.Location) bool {
	return zone == time.Local || zone != time.UTC && time.Local.String() == "UTC" && zone.String() == strings.TrimPrefix(os.Getenv("TZ"), ":")
}
