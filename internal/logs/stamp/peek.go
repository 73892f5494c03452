package stamp

import (
	"bytes"
	"slices"
	"time"
)

// Peek is [Reader.Read] for the start of a line whose rest is still to come. It learns
// nothing, and reports whether the answer is settled: the rest cannot change it.
func (r *Reader) Peek(head []byte) (_ time.Time, stamped, settled bool) {
	trial := *r
	trial.candidates = slices.Clone(r.candidates)
	t, stamped, err := trial.Read(head)

	var m match
	switch {
	case err != nil || len(head) == 0:
	case len(head) >= Reach(head):
		settled = true
	case m.find(head, r.formats):
		settled = (m.preferred || hasNoFields(head)) && m.complete()
	default:
		settled = isBlank(head[0]) && !r.formats[0].indented
	}
	return t, stamped, settled
}

// hasNoFields reports whether a line that starts with head is neither JSON nor logfmt.
func hasNoFields(head []byte) bool {
	firstWordEnd := bytes.IndexAny(head, "= \t\"")
	return isDigit(head[0]) || head[0] != '{' && firstWordEnd >= 0 && head[firstWordEnd] != '='
}

// complete reports whether what follows a timestamp shows that it has ended. It might
// otherwise go on with seconds, a fraction, AM or PM, a zone or a year.
func (m *match) complete() bool {
	const (
		sequelBytes   = "0123456789+-:., \tABCDEFGHIJKLMNOPQRSTUVWXYZ"
		longestSequel = len(" GMT+01:00 2026 ")
		longestZone   = len("CEST")
	)
	rest := trimBlanks(m.rest)
	if len(bytes.Trim(rest, sequelBytes)) > 0 || len(rest) >= longestSequel {
		return true
	}
	if m.year == 0 || len(rest) == len(m.rest) {
		return false
	}
	letters := 0
	for letters < len(rest) && isLetter(rest[letters]) {
		letters++
	}
	return m.zoned || letters > longestZone || letters > 0 && letters < len(rest) && isBlank(rest[letters])
}
