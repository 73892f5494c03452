package stamp

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// longestSequel is the most text after a time of day that may yet belong to its timestamp.
const longestSequel = len(" America/Argentina/Buenos_Aires Wednesday September 30th, 2026 ")

// Peek is [Reader.Read] for the start of a line whose rest is still to come. It learns
// nothing, and reports whether the answer is settled: the rest cannot change it.
func (r *Reader) Peek(head []byte) (_ Stamp, settled bool) {
	trial := r.Clone(r.finder.field)
	s, err := trial.Read(head)

	var m match
	text, _, found := trial.find(head, &m, false)
	reach := reachOfFirst(head)
	if reach == MaxReach || r.table.name != nil {
		reach = Reach(head)
	}
	switch {
	case err != nil || len(head) == 0 || s.Doubt != nil || trial.WantsLaterLines(s):
	case len(head) >= reach && r.finder.field == nil:
		settled = true
	case r.table.name != nil:
	case found:
		certain := m.preferred && !m.nested || m.place < field && hasNoFields(text) && (m.place == leading || !m.format.bareNumber)
		certain = certain && (!m.isLeadingInteger() || len(m.rest) >= longestSequel || startsWithNoStamp(m.rest))
		settled = certain && r.w3c.time == 0 && m.complete()
	default:
		settled = r.isContinuation(text)
	}
	return s, settled
}

// isContinuation reports whether a line that starts with head has no timestamp, for being indented.
func (r *Reader) isContinuation(head []byte) bool {
	if r.finder.indented() || r.finder.field != nil || r.w3c.time > 0 || !ascii.IsBlank(ascii.At(head, 0)) {
		return false
	}
	if head[0] == '\t' || r.finder.custom {
		return true
	}
	leader := r.vote.leader()
	return leader != nil && leader.reliable() && ascii.IsLetter(ascii.At(ascii.TrimBlanks(head), 0)) && (!mayBePadded(head) || !r.vote.mayStartWithLevel())
}

// startsWithNoStamp reports whether the first word of text is whole, and cannot start a timestamp.
func startsWithNoStamp(text []byte) bool {
	text = ascii.TrimBlanks(text)
	return len(ascii.FirstWord(text)) < len(text) && len(text) > len("Mar") && startKindOf(text) == noStart
}

// hasNoFields reports whether a line that starts with head is neither JSON nor logfmt.
func hasNoFields(head []byte) bool {
	firstWordEnd := bytes.IndexAny(head, "= \t\"")
	return !mayBeSecurityEvent(head) && (ascii.IsDigit(head[0]) || head[0] != '{' && firstWordEnd >= 0 && head[firstWordEnd] != '=')
}

// complete reports whether what follows a timestamp shows that it has ended. It might
// otherwise go on with seconds, a fraction, AM or PM, a zone, a year or a date. What was taken
// for a zone or a year might yet turn out to be a host or an amount.
func (m *match) complete() bool {
	rest := trimSpaces(bytes.TrimLeft(m.rest, " \t,([]"))
	apart := len(rest) < len(m.rest)
	word := ascii.FirstWord(rest)
	switch {
	case len(m.rest) >= longestSequel:
		return true
	case len(rest) == 0, m.format == &timeAlone, !utf8.FullRune(rest), m.startsWithClock():
		return false
	case m.rest[0] == '"':
		return true
	case m.looseYear, m.zoneName != nil && (m.isClassic() || isAlsoWord(m.zoneName)):
		return apart && len(word) < len(rest) && !mayBeginSequel(rest)
	case m.zoned && m.year != 0 && apart && m.before.zone == nil && m.before.last == nil: // one before it gives way to one after
		return true
	}
	return !mayBeginSequel(rest)
}

// startsWithClock reports whether the time of day comes first, so that more of the date may follow.
func (m *match) startsWithClock() bool {
	return ascii.At(m.text, ascii.Digits(m.text)) == ':' && ascii.Digits(m.text) <= 2
}

// mayBeginSequel reports whether text may be the start of words that belong to a timestamp.
func mayBeginSequel(text []byte) bool {
	word := text[:ascii.Count(text, ascii.IsLetter)]
	switch {
	case level.IsName(word) && (len(word) > len("CEST") || len(word) < len(text)):
		return false
	case ascii.IsLower(text[0]):
		begins := func(sequel string) bool {
			return ascii.HasPrefix([]byte(sequel), string(text)) || ascii.HasPrefix(text, sequel)
		}
		return slices.ContainsFunc([]string{"am", "pm", "a.", "p."}, begins) || slices.ContainsFunc(oddlySpelledZones, begins)
	}
	// Neither a zone, even if it is spelled out, nor a year has a whole word that starts in lower case.
	for {
		_, after, found := bytes.Cut(text, []byte{' '})
		if !found {
			return true
		}
		text = after
		if word = ascii.FirstWord(text); len(word) < len(text) && (ascii.IsLower(ascii.At(word, 0)) || level.IsName(word)) {
			return false
		}
	}
}
