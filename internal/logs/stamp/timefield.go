package stamp

import (
	"bytes"
	"slices"
	"strings"
)

// A rank is how surely a field's name says that it has the line's time. The lower, the surer.
type rank uint8

const (
	sureName     rank = iota // no later field can override it
	fallbackName             // it may also hold some other date
	likelyName
	hintingName // it only has a word for time in it
	otherName
	noField
)

// rankOfName ignores case, and for the less usual names punctuation too.
func rankOfName(name []byte) rank {
	var buffer [32]byte
	if len(name) > len(buffer) {
		return otherName
	}
	lowered := buffer[:len(name)]
	for i, c := range name {
		if isUpper(c) {
			c += 'a' - 'A'
		}
		lowered[i] = c
	}
	switch string(lowered) {
	case "time", "ts", "timestamp", "@timestamp", "@t", "time_local", "time_iso8601", "timemillis", "__realtime_timestamp":
		return sureName
	case "t", "date", "datetime", "asctime", "eventtime", "event_time", "_time":
		return fallbackName
	}
	letters := slices.DeleteFunc(lowered, func(c byte) bool { return !isAlnum(c) })
	switch string(letters) {
	case "time", "timestamp", "ts", "date", "datetime", "eventtime", "starttime", "startedat", "startutc", "timeunixnano", "epochsecond",
		"epoch", "logtime", "localtime", "timelocal", "utctime", "systemtime", "timegenerated", "timecreated", "creationtime", "createdat",
		"created", "published", "requesttime", "requestreceivedtimestamp", "devtime", "rt", "timestampms", "isotime", "unixtime", "when":
		return likelyName
	}
	switch hints := containsAny(letters, "time", "date", "stamp") || bytes.HasSuffix(name, []byte("_at")) || bytes.HasSuffix(name, []byte("At")); {
	case !hints:
		return otherName
	case containsAny(letters, "start"):
		return likelyName
	}
	return hintingName
}

func containsAny(text []byte, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return bytes.Contains(text, []byte(part)) })
}

// rankOf ranks a field. One that is nested is never sure, but its value may be an object, as in
// {"t":{"$date":…}} and {"timestamp":{"seconds":…}}.
func rankOf(s *fieldScanner) rank {
	name := s.name()
	switch {
	case s.depth == 1:
		return rankOfName(name)
	case s.depth == 2 && (string(name) == "$date" || string(name) == "seconds"):
		return max(rankOfName(s.parent()), fallbackName)
	}
	return max(rankOfName(name), likelyName)
}

// isOtherTime reports whether a field's name says that its time is not the line's.
func isOtherTime(name []byte) bool {
	return containsAny(bytes.ToLower(name), "expir", "birth", "dead", "due", "until", "valid", "next", "last", "modified", "updated")
}

// findField looks for the time among the fields of a line of JSON or logfmt.
func (f *finder) findField(line []byte, m *match) bool {
	var (
		best  = noField
		depth int
		split splitTime
		trial match
	)
	s := scanFields(line)
	for s.next() {
		r := rankOf(&s)
		split.note(&s)
		if r > best && best <= likelyName {
			continue
		}
		if !f.read(s.value, &trial) || r >= hintingName && !isWholeValue(&trial) {
			m.misfit = m.misfit || r == sureName && hasManyDigits(s.value)
			continue
		}
		if trial.format == &timeAlone && r > fallbackName {
			continue
		}
		if trial.format == &timeAlone {
			r = likelyName // a date may come in another field
		}
		m.rivals = m.rivals || best != noField
		if r < best || r == best && s.depth < depth {
			trial.rivals = m.rivals
			*m = trial
			m.inField(s.name(), r, s.depth)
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
		return true
	}
	if best == noField {
		m.misfit = m.misfit || s.json && len(line) == MaxReach
		return false
	}
	m.rivals = m.rivals && best > likelyName
	if m.format == &unixTime && m.nano == 0 && split.nanos != nil {
		readNumber(split.nanos, &m.nano, 9, 0, 1e9-1)
	}
	return true
}

func (m *match) inField(name []byte, r rank, depth int) {
	m.fieldName = name
	m.preferred = r == sureName
	m.digitsOnly = false
	m.place = field
	if r > likelyName || r == likelyName && depth > 1 {
		m.place = guessedField
		m.name = hash(name)
	}
}

// isWholeValue reports whether a match is all of its field, and not the start of a message.
func isWholeValue(m *match) bool {
	next := byteAt(m.rest, 0)
	return next == 0 || strings.IndexByte("\",}]\r", next) >= 0 || isBlank(next) && m.format == &unixTime
}

// hasManyDigits tells a value that may be a time from a duration.
func hasManyDigits(value []byte) bool {
	const least = 8
	value = value[:countWhile(value, func(c byte) bool { return c != '"' && c != ',' && c != '}' && c != '=' })]
	return countAllDigits(value) >= least && bytes.ContainsAny(value, ":-/")
}

// A splitTime collects a time that is spread over several fields.
type splitTime struct{ date, clock, zone, nanos []byte }

func (t *splitTime) note(s *fieldScanner) {
	value := s.value[:countWhile(s.value[:min(len(s.value), 32)], func(c byte) bool { return c != '"' && c != ' ' })]
	switch string(s.name()) {
	case "date", "Date":
		t.date = value
	case "time", "Time":
		t.clock = value
	case "tz", "timezone":
		t.zone = value
	case "nanoOfSecond", "nanos":
		t.nanos = value
	}
}

func (t *splitTime) join(f *finder, m *match) bool {
	return t.date != nil && t.clock != nil && f.read(bytes.Join([][]byte{t.date, t.clock, t.zone}, []byte{' '}), m)
}

// findNamedField reads the field that the user has named, also after a prefix.
func (f *finder) findNamedField(line []byte, m *match) bool {
	for i := 0; i < min(len(line), maxStartOffset); i++ {
		if i > 0 && !startsFields(line, i) {
			continue
		}
		s := scanFields(line[i:])
		for s.next() {
			if !s.isAt(f.field) {
				continue
			}
			m.misfit = !f.read(s.value, m)
			m.inField(s.name(), sureName, 1)
			return !m.misfit
		}
		i = max(i, len(line)-len(s.rest)-1)
	}
	return false
}
