package stamp

import (
	"bytes"
	"slices"
)

// Peek is [Reader.Read] for the start of a line whose rest is still to come. It learns
// nothing, and reports whether the answer is settled: the rest cannot change it.
func (r *Reader) Peek(head []byte) (_ Stamp, settled bool) {
	trial := *r
	trial.vote.candidates = slices.Clone(r.vote.candidates)
	s, err := trial.Read(head)

	var m match
	text, _, found := trial.find(head, &m, false)
	switch {
	case err != nil || len(head) == 0 || s.Doubt != nil || trial.WantsSurvey(s):
	case len(head) >= Reach(head):
		settled = true
	case found:
		certain := m.preferred || m.place < field && hasNoFields(text) && (m.place == leading || !m.format.bareNumber)
		settled = certain && r.w3c.time == 0 && m.complete()
	default:
		settled = r.isContinuation(text)
	}
	// In a wrapper, only a level is a sure sign of what the program's text is.
	word := trimBlanks(m.rest)
	size := countWhile(word, isLetter)
	s.Role.open = (s.Role.wrapped || found && m.mayBeOfWrapper()) && (s.Role.DependsOnAbove() || !s.Role.starts || size == len(word) || !isLevel(word[:size]))
	return s, settled
}

// isContinuation reports whether a line that starts with head has no timestamp, for being indented.
func (r *Reader) isContinuation(head []byte) bool {
	if r.finder.indented() || r.finder.field != "" || r.w3c.time > 0 || !isBlank(byteAt(head, 0)) {
		return false
	}
	if head[0] == '\t' || r.finder.custom {
		return true
	}
	leader := r.vote.leader()
	return leader != nil && leader.reliable() && isLetter(byteAt(trimBlanks(head), 0))
}

// hasNoFields reports whether a line that starts with head is neither JSON nor logfmt.
func hasNoFields(head []byte) bool {
	firstWordEnd := bytes.IndexAny(head, "= \t\"")
	return isDigit(head[0]) || head[0] != '{' && firstWordEnd >= 0 && head[firstWordEnd] != '='
}

// complete reports whether what follows a timestamp shows that it has ended. It might
// otherwise go on with seconds, a fraction, AM or PM, a zone, a year or a date.
func (m *match) complete() bool {
	const (
		sequelBytes   = "0123456789+-:.,([ \tABCDEFGHIJKLMNOPQRSTUVWXYZ"
		longestSequel = len(" America/Argentina/Buenos_Aires Wednesday September 30th, 2026 ")
		longestZone   = len("CEST ")
	)
	rest := bytes.TrimLeft(m.rest, " \t([")
	letters := countWhile(rest, isLetter)
	switch {
	case len(m.rest) >= longestSequel:
		return true
	case len(m.rest) == 0, m.format == &timeAlone, mayBeginSequel(rest):
		return false
	case len(bytes.Trim(rest, sequelBytes)) > 0:
		return true
	case m.year == 0 || len(rest) == len(m.rest):
		return false
	}
	return m.zoned && letters > 0 || letters >= longestZone || letters > 0 && isBlank(byteAt(rest, letters))
}

// mayBeginSequel reports whether text may be the start of a word in lower case that belongs to a timestamp.
func mayBeginSequel(text []byte) bool {
	begins := func(word string) bool { return len(text) <= len(word) && word[:len(text)] == string(text) }
	return slices.ContainsFunc([]string{"am", "pm"}, begins) || len(text) > 1 && slices.ContainsFunc(areas, begins)
}
