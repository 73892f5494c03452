package level

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A spelling is the case of a word's letters.
type spelling uint8

const (
	mixed spelling = iota // or not only letters
	lower
	upper
	capitalised
)

func spellingOf(word []byte) spelling {
	capitals := ascii.Count(word, ascii.IsUpper)
	switch {
	case len(word) == 0 || capitals+ascii.Count(word[capitals:], ascii.IsLower) < len(word):
		return mixed
	case capitals == len(word):
		return upper
	case capitals == 0:
		return lower
	case capitals == 1:
		return capitalised
	}
	return mixed
}

// isCalendarWord is for the short names of months and weekdays.
func isCalendarWord(word []byte) bool {
	switch string(word) {
	case "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "am", "pm":
		return true
	}
	return false
}

func isLongCalendarWord(word []byte) bool {
	switch string(word) {
	case "January", "February", "March", "April", "June", "July", "August", "September", "October", "November", "December":
		return true
	}
	return bytes.HasSuffix(word, []byte("day")) && isCalendarWord(word[:len("Mon")])
}

// isZone is for a word after a time, such as PM, UTC, CET or AEDT.
func isZone(word []byte) bool {
	switch string(word) {
	case "AM", "PM", "UTC", "MSK":
		return true
	case "GET", "PUT", "POST":
		return false
	}
	isShort := len(word) == len("CET") && word[2] == 'T'
	isLong := len(word) == len("CEST") && ascii.HasAnyPrefix(word[2:], "ST", "DT")
	return (isShort || isLong) && spellingOf(word) == upper
}

// isCommonWord reports whether the name of a level is as usual for a logger, or in a test's output.
func isCommonWord(name []byte) bool {
	var buffer [32]byte
	switch string(ascii.Lower(name, &buffer)) {
	case "log", "config", "success", "fail", "note", "verb":
		return true
	}
	return false
}

// isDate is for a word that starts as 2026-03-01, 01/03/26, 01-Mar or 260301 does.
func isDate(word []byte) bool {
	first := ascii.Digits(word)
	if first == 0 || first > len("2026") {
		return first >= len("260301")
	}
	mark := ascii.At(word, first)
	return (mark == '-' || mark == '/') && len(word) >= len("03-01")
}

// isProse reports whether a word is far likelier in a sentence than as the name of a host, a thread or a logger.
func isProse(word []byte) bool {
	var buffer [32]byte
	switch string(ascii.Lower(word, &buffer)) {
	case "a", "an", "the", "no", "not", "is", "are", "was", "has", "had", "got", "found", "saw", "set", "sent", "in", "on", "at", "of", "to", "for",
		"from", "with", "by", "as", "and", "or", "while", "when", "after", "level", "code", "status", "state", "count", "rate", "mode", "id":
		return true
	}
	return len(word) > len("feed") && bytes.HasSuffix(word, []byte("ed"))
}

// isException is for the name with which a stack trace starts.
func isException(word []byte) bool {
	return bytes.HasSuffix(word, []byte("Exception")) || bytes.HasSuffix(word, []byte("Error"))
}

// ofFacility reads BusyBox's daemon.err.
func ofFacility(word []byte) Level {
	facility, name, _ := bytes.Cut(word, []byte{'.'})
	switch string(bytes.TrimRight(facility, "01234567")) {
	case "kern", "user", "mail", "daemon", "auth", "authpriv", "syslog", "cron", "local":
		return OfName(name)
	}
	return None
}
