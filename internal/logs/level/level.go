// Package level knows the words and numbers by which a log tells how bad an entry is.
package level

import "github.com/sgrep/sgrep/internal/logs/ascii"

// A Level is how bad an entry is. The worse, the greater.
type Level uint8

// The levels.
const (
	None     Level = iota
	Unstated       // none either, and the entry has nothing to do with the one above
	Trace
	Debug
	Info
	Notice
	Warn
	Error
	Fatal // also what others call critical or panic
	Alert
	Emergency
)

func (l Level) String() string {
	return [...]string{"", "", "trace", "debug", "info", "notice", "warn", "error", "fatal", "alert", "emergency"}[l]
}

// OfName returns the level that a word names, in any case, or None. It knows the usual short forms, and
// steps within a level, such as DEBUG2 and slog's INFO+2.
func OfName(word []byte) Level {
	letters := ascii.Count(word, ascii.IsLetter)
	if step := word[letters:]; len(step) > 0 && !isStep(step) {
		return None
	}
	var buffer [32]byte
	switch string(ascii.Lower(word[:letters], &buffer)) {
	case "trace", "trc", "trce", "trac", "verbose", "vrb", "verb", "finer", "finest", "silly":
		return Trace
	case "debug", "dbg", "dbug", "debu", "fine", "config":
		return Debug
	case "info", "inf", "information", "informational", "log", "success":
		return Info
	case "notice", "noti", "note":
		return Notice
	case "warn", "warning", "wrn":
		return Warn
	case "error", "err", "erro", "eror", "severe", "fail":
		return Error
	case "fatal", "ftl", "fata", "critical", "crit", "crt", "panic", "pnc", "pani", "dpanic":
		return Fatal
	case "alert":
		return Alert
	case "emergency", "emerg":
		return Emergency
	}
	return None
}

func isStep(text []byte) bool {
	if text[0] == '+' || text[0] == '-' {
		text = text[1:]
	}
	return len(text) == 1 && ascii.IsDigit(text[0])
}

// OfLetter returns the level of a capital of klog, Android, MongoDB or Ruby, which may have a digit after it, or None.
func OfLetter(word []byte) Level {
	if len(word) != 1 && (len(word) != 2 || word[0] != 'D' || !ascii.IsDigit(word[1])) {
		return None
	}
	switch word[0] {
	case 'V', 'T':
		return Trace
	case 'D':
		return Debug
	case 'I':
		return Info
	case 'W':
		return Warn
	case 'E':
		return Error
	case 'F', 'C':
		return Fatal
	}
	return None
}

// OfField returns the level that the value of a field stands for, or None. What a number or a letter
// means depends on the field's name, which may be a path.
func OfField(name, value []byte) Level {
	if len(value) > 2 && !ascii.IsDigit(value[0]) {
		return OfName(value)
	}
	scale := scaleOf(name)
	if scale == noScale {
		return None
	}
	if len(value) == 0 || len(value) > 3 || ascii.Digits(value) < len(value) {
		return OfLetter(value)
	}
	n := 0
	for _, c := range value {
		n = 10*n + int(c-'0')
	}
	return scale.level(n)
}

// OfSeverity returns the level of one of syslog's severities, from 0 to 7.
func OfSeverity(severity int) Level {
	return [...]Level{Emergency, Alert, Fatal, Error, Warn, Notice, Info, Debug}[severity]
}

// OfStatus returns the level of a request that got an HTTP status.
func OfStatus(status []byte) Level {
	switch {
	case len(status) != 3:
		return Info
	case status[0] == '5':
		return Error
	case status[0] == '4':
		return Warn
	}
	return Info
}

// IsName reports whether a word is a usual name of a level, in any case.
func IsName(word []byte) bool {
	var lowered [len("information")]byte
	if len(word) > len(lowered) {
		return false
	}
	for i, c := range word {
		lowered[i] = c | 0x20
	}
	switch string(lowered[:len(word)]) {
	case "trace", "debug", "info", "information", "notice", "warn", "warning", "error", "err", "fatal", "severe", "critical", "crit",
		"alert", "emerg", "panic", "fine", "finer", "finest", "verbose", "dbg", "inf", "wrn", "erro", "debu":
		return true
	}
	return false
}
