package level

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// This file has the headers that tell the level by a letter or a mark. Each function takes the text from
// the start of a word on, and returns None if that has another layout.

// ofKlog reads E0301 14:00:05.684878   11598 main.go:60] message. glog may write the year too.
func ofKlog(text []byte) (_ Level, message []byte) {
	digits := ascii.Digits(text[1:])
	if digits != len("0301") && digits != len("20260301") || ascii.At(text, 1+digits) != ' ' || !startsClock(text[2+digits:]) {
		return None, nil
	}
	_, message, _ = bytes.Cut(text, []byte{']'})
	return OfLetter(text[:1]), bytes.TrimPrefix(message, []byte{' '})
}

// IsKlog reports whether a line starts as those of klog and glog do.
func IsKlog(line []byte) bool {
	if len(line) == 0 {
		return false
	}
	l, _ := ofKlog(line)
	return l != None
}

// ofLogcat reads E/Tag( 123): message, E/Tag: message and E( 123) message.
func ofLogcat(text []byte) (_ Level, message []byte) {
	l := ofPriority(text[0])
	head := text[:min(len(text), maxHeader)]
	switch ascii.At(text, 1) {
	case '(':
		if size := ascii.Count(text[2:], isProcessByte); size >= len("12345") && ascii.At(text, 2+size) == ')' {
			return l, ascii.TrimBlanks(text[3+size:])
		}
	case '/':
		tag, _, found := bytes.Cut(head, []byte(": "))
		if !found && bytes.HasSuffix(head, []byte(" ]")) { // the long layout has the message in the next line
			return l, text[len(text):]
		}
		oneWord := bytes.IndexByte(bytes.TrimRight(tag, " "), ' ') < 0 && string(tag) != "I/O"
		if found && (oneWord || bytes.HasSuffix(bytes.TrimRight(tag, " 0123456789)"), []byte{'('})) {
			return l, text[len(tag)+len(": "):]
		}
	}
	return None, nil
}

func isProcessByte(c byte) bool { return ascii.IsDigit(c) || c == ' ' || c == ':' }

// ofPriority is for Android's letters, where A is for a failed assertion.
func ofPriority(letter byte) Level {
	switch letter {
	case 'A':
		return Fatal
	case 'C', 'T':
		return None
	}
	return OfLetter([]byte{letter})
}

// ofRedis reads 1:M 01 Mar 2026 14:00:05.123 # message. Older versions have no year, and [1] for 1:M.
// Its levels are those that it gives to syslog.
func ofRedis(text []byte) (_ Level, message []byte) {
	rest := text[ascii.Digits(text):]
	if !ascii.HasAnyPrefix(rest, ":M ", ":S ", ":C ", ":X ", "] ") {
		return None, nil
	}
	_, rest, _ = bytes.Cut(rest, []byte{' '})
	if len(rest) < len("01 Mar") || !isCalendarWord(rest[len("01 "):len("01 Mar")]) {
		return None, nil
	}
	for range 4 { // the day, the month, the year and the time
		word, after, _ := bytes.Cut(rest, []byte{' '})
		if mark := strings.IndexByte(".-*#", ascii.At(after, 0)); mark >= 0 && startsClock(word) {
			return [...]Level{Debug, Info, Notice, Warn}[mark], ascii.TrimBlanks(after[1:])
		}
		rest = after
	}
	return None, nil
}

// startsClock is for 9:05 and 14:05.
func startsClock(text []byte) bool {
	hour := ascii.Digits(text)
	return hour > 0 && hour <= 2 && ascii.At(text, hour) == ':' && ascii.Digits(text[hour+1:]) == 2
}
