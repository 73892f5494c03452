// Package level knows the words and numbers by which a log tells how bad an entry is.
package level

import "github.com/sgrep/sgrep/internal/logs/ascii"

// A Level is how bad an entry is. The worse, the greater.
type Level uint8

// The levels.
const (
	None Level = iota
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
	return [...]string{"", "trace", "debug", "info", "notice", "warn", "error", "fatal", "alert", "emergency"}[l]
}

// OfName returns the level that a word names, in any case, or None.
func OfName(word []byte) Level {
	var buffer [32]byte
	switch string(ascii.Lower(word, &buffer)) {
	case "trace", "verbose", "finer", "finest":
		return Trace
	case "debug", "fine":
		return Debug
	case "info", "information":
		return Info
	case "notice":
		return Notice
	case "warn", "warning":
		return Warn
	case "error", "err", "severe":
		return Error
	case "fatal", "critical", "crit", "panic":
		return Fatal
	case "alert":
		return Alert
	case "emergency", "emerg":
		return Emergency
	}
	return None
}

// OfField returns the level that the value of a field stands for, or None. What a number means depends on the field's name.
func OfField(_, value []byte) Level { return OfName(value) }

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
