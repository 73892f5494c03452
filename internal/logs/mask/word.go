package mask

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A class is a kind of byte. Those of a word's bytes are joined with |.
type class uint8

// The classes. Letters, bytes beyond ASCII and signs such as _ have none.
const (
	blank class = 1 << iota // or a control character
	mark                    // ends a word
	digit
	slash // either way
	dot
)

var classes = [256]class{
	'=': mark, ',': mark, ';': mark, ':': mark, '|': mark, '"': mark, '\'': mark, '`': mark,
	'(': mark, ')': mark, '[': mark, ']': mark, '{': mark, '}': mark, '<': mark, '>': mark,
	'0': digit, digit, digit, digit, digit, digit, digit, digit, digit, digit,
	'/': slash, '\\': slash, '.': dot, ' ': blank, 0x7f: blank,
	0x00: blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank,
	0x10: blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank, blank,
}

// A word is a run of bytes between blanks and marks. A row of dots is a word of its own, and so is a full stop.
type word struct {
	text []byte
	rest []byte // what follows it
	has  class
}

// cutWord returns the word that a text starts with, and the classes of its bytes.
func cutWord(text []byte) (_ []byte, has class) {
	end := 0
	for ; end < len(text); end++ {
		c := classes[text[end]]
		if c&(blank|mark|dot) != 0 && (c != dot || endsWord(text[end+1:], has)) {
			break
		}
		has |= c
	}
	if end == 0 {
		end = ascii.Count(text, func(c byte) bool { return c == '.' })
	}
	return text[:end], has
}

// endsWord is for a dot, with the text after it and the classes before it. A path may have two in a row.
func endsWord(after []byte, has class) bool {
	next := classes[ascii.At(after, 0)]
	return next&(blank|mark) != 0 || next == dot && has&slash == 0
}

// variableSize returns the size of the variable part that starts with the word, or 0. It follows a form.
func (w *word) variableSize(form []byte) int {
	switch {
	case ascii.HasPrefix(w.rest, "://"), w.has&slash != 0 && bytes.IndexByte(w.text, '?') >= 0:
		return len(w.text) + ascii.Count(w.rest, isURLByte)
	case w.has&digit != 0, w.has&slash != 0 && w.isPath(), w.has&dot != 0 && w.isAddress():
	case isValue(form) && !isValueOfEvent(form), w.isHex(form), w.isOfDate(form):
	default:
		return 0
	}
	return len(w.text)
}

func isURLByte(c byte) bool { return c > ' ' && strings.IndexByte(`"'<>)]},`, c) < 0 }

// isPath tells /tmp/a or src/app/main from I/O and read/write.
func (w *word) isPath() bool {
	slashes := bytes.Count(w.text, []byte{'/'}) + bytes.Count(w.text, []byte{'\\'})
	return len(w.text) > 1 && (slashes > 1 || classes[w.text[0]] == slash || w.has&dot != 0)
}

// isAddress is for the name of a host or a mailbox. A file's name, which has one dot, is none.
func (w *word) isAddress() bool {
	first, last := bytes.IndexByte(w.text, '.'), bytes.LastIndexByte(w.text, '.')
	switch string(w.text[last:]) {
	case ".com", ".net", ".org", ".edu", ".local", ".internal":
		return first > 0
	}
	isLower := func(c byte) bool { return ascii.IsLower(c) || c == '.' || c == '-' }
	return first > 0 && (first < last && ascii.Count(w.text, isLower) == len(w.text) || bytes.IndexByte(w.text, '@') > 0)
}

// isHex is for a number that has only letters. It is long, or a part of an address such as 00:ff:1a.
func (w *word) isHex(form []byte) bool {
	startsAddress := len(w.text) == 2 && ascii.At(w.rest, 0) == ':' && ascii.At(w.rest, 3) == ':'
	if len(w.text) < len("ffffffff") && !startsAddress && !bytes.HasSuffix(form, []byte{variable, ':'}) {
		return false
	}
	return ascii.Count(w.text, func(c byte) bool { return c|0x20-'a' < 6 }) == len(w.text)
}

// isValue reports whether a form ends with a name and an equals sign.
func isValue(form []byte) bool { return len(form) > 1 && form[len(form)-1] == '=' }

// isValueOfEvent reports whether a form ends with a key whose value tells what has happened, such as error= or "type":".
func isValueOfEvent(form []byte) bool {
	form = bytes.TrimSuffix(form, []byte{'"'})
	end := len(form) - len("=")
	if bytes.HasSuffix(form, []byte(`":`)) {
		end--
	} else if !isValue(form) {
		return false
	}
	start := end
	for start > 0 && ascii.IsLetter(form[start-1]) {
		start--
	}
	switch string(form[start:end]) {
	case "type", "event", "action", "op", "err", "error", "reason", "result", "status", "state":
		return true
	}
	return false
}

// isOfDate is for the name of a month or a weekday beside a number or another such name.
func (w *word) isOfDate(form []byte) bool {
	if len(w.text) != len("Jan") || !isCalendarWord(w.text) {
		return false
	}
	next := w.rest[ascii.Count(w.rest, isJoiner):]
	return variableStart(form) < len(form) || ascii.IsDigit(ascii.At(next, 0)) || isCalendarWord(ascii.FirstWord(next))
}

func isCalendarWord(word []byte) bool {
	switch string(word) {
	case "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun":
		return true
	}
	return false
}
