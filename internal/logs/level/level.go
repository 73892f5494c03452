// Package level knows the words by which a log tells how bad an entry is.
package level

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
