package stamp

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// findField looks for the time among the fields of a line of JSON or logfmt.
func (f *finder) findField(line []byte, m *match) bool {
	var (
		best            = noField
		depth           int
		otherCandidates int // the best is among them, if it is of the top level
		split           splitTime
		trial           match
	)
	s := scanFields(line)
	for s.next() {
		r := rankOf(&s)
		if s.afterWords && (best != noField || split.date != nil && split.clock != nil) {
			break
		}
		if s.afterWords && r != sureName { // it may be a part of a message
			continue
		}
		split.note(&s)
		if r > best && best <= likelyName {
			continue
		}
		value := s.value
		if r != fallbackName { // a date with a weekday is likely to be that of a mail or a response
			value = cutWeekday(value)
		}
		found := f.read(value, &trial) || (r == sureName || r == likelyName) && f.readValue(value, &trial)
		if !found || r >= hintingName && !isWholeValue(&trial) {
			m.misfit = m.misfit || r == sureName && hasManyDigits(s.value)
			continue
		}
		if trial.format == &timeAlone && r > fallbackName {
			continue
		}
		if trial.format == &timeAlone {
			r = likelyName // a date may come in another field
		}
		if r >= subjectName && isOtherCandidate(&s, r) {
			otherCandidates++
		}
		m.otherCandidates = m.otherCandidates || best != noField
		if r < best || r == best && s.depth < depth {
			trial.otherCandidates = m.otherCandidates
			*m = trial
			m.inField(s.name, r, s.depth)
			best = r
			depth = s.depth
		}
		if r == sureName {
			break
		}
	}
	if best > fallbackName && split.join(f, &trial) {
		*m = trial
		m.inField([]byte("date and time"), fallbackName, 1)
		m.readZoneField(line, 1)
		return true
	}
	if best == noField {
		m.misfit = m.misfit || s.isJSON && len(line) == MaxReach
		return false
	}
	m.otherCandidates = m.otherCandidates && best > subjectName
	if best == subjectName && (otherCandidates > 1 || otherCandidates == 1 && depth > 1) {
		m.otherCandidates = true
		m.guess()
	}
	m.readZoneField(line, depth)
	if m.format == &unixTime && m.nano == 0 && split.nanos != nil {
		readNumber(split.nanos, &m.nano, 9, 0, 1e9-1)
	}
	return true
}

// isWholeValue reports whether a match is all of its field, and not the start of a message.
func isWholeValue(m *match) bool {
	next := ascii.At(m.rest, 0)
	return next == 0 || strings.IndexByte("\",}]\r", next) >= 0 || ascii.IsBlank(next) && m.format == &unixTime
}

// hasManyDigits tells a value that may be a time from a duration.
func hasManyDigits(value []byte) bool {
	const least = 8
	value = value[:ascii.Count(value, func(c byte) bool { return c != '"' && c != ',' && c != '}' && c != '=' })]
	return countAllDigits(value) >= least && bytes.ContainsAny(value, ":-/")
}

// A splitTime collects a time that is spread over several fields.
type splitTime struct{ date, clock, nanos []byte }

func (t *splitTime) note(s *fieldScanner) {
	value := s.value[:ascii.Count(s.value[:min(len(s.value), 32)], func(c byte) bool { return c != '"' && c != ' ' })]
	switch string(s.name) {
	case "date", "Date":
		t.date = value
	case "time", "Time":
		t.clock = value
	case "nanoOfSecond", "nanos":
		t.nanos = value
	}
}

func (t *splitTime) join(f *finder, m *match) bool {
	if t.date == nil || t.clock == nil || !f.read(bytes.Join([][]byte{t.date, t.clock}, []byte{' '}), m) {
		return false
	}
	// With a date such as 12-21-2026, three digits are the bias of Configuration Manager.
	if sign := bytes.LastIndexAny(t.clock, "+-"); m.format.separator == "-" && sign > 0 && len(t.clock)-sign == len("+300") {
		m.offset = -m.offset
	}
	return true
}

// findNamedField reads the field that the user has named.
func (f *finder) findNamedField(line []byte, m *match) bool {
	name, depth, value, ok := f.field.Find(line)
	if !ok {
		return false
	}
	value = trimQuote(value)
	m.misfit = !f.readValue(value, m)
	m.inField(name, sureName, 1)
	m.nested = depth > 1
	start := 0
	for start < min(len(line), maxStartOffset) && (start == 0 && !mayStartWithFields(line) || start > 0 && !startsFields(line, start)) {
		start++
	}
	m.readZoneField(line[start:], depth)
	return !m.misfit
}
