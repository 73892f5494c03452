package stamp

import "github.com/sgrep/sgrep/internal/logs/ascii"

// A place is where in a line a timestamp stands.
type place uint8

const (
	leading      place = iota // after no more than punctuation
	afterLevel                // after a level, and at most numbers and names in brackets
	inside                    // after other words, or in a message
	field                     // of JSON or logfmt, with a name that says so
	guessedField              // with another name
)

// A match is a timestamp that was found in a line.
type match struct {
	kind
	civil
	before prefix
	text   []byte // the timestamp
	rest   []byte // the line after it

	fieldName       []byte
	nested          bool // whether the field is in an inner object, or in an array
	inLogfmt        bool
	sureName        bool // whether that says beyond doubt that it has a time
	preferred       bool // whether it is in a field that no other can override
	otherCandidates bool // whether other fields might as well have the time
	misfit          bool // whether the line has something like a timestamp where none was read

	unreadDate bool // whether something next to it may be a date, or the rest of its date
}

func (m *match) found(f *format, text, rest []byte) {
	m.kind = kind{format: f, digitsOnly: f.bareNumber || f.width == 6 && m.compact}
	m.text = text[:len(text)-len(rest)]
	m.rest = rest
	m.unreadDate = false
}

func (m *match) isLeadingInteger() bool {
	return m.format.bareNumber && m.place == leading && ascii.Digits(m.text) == len(m.text)
}

// followsTags reports whether a timestamp with a date comes after no more than a few numbers and
// names in brackets, as those of Redis, Gin and NestJS do.
func (m *match) followsTags() bool {
	const mostTags = 3
	return m.place == inside && m.format != &timeAlone && !m.prose && !m.indented && !m.digitsOnly &&
		!m.before.quoted && m.before.other == 0 && m.before.words <= mostTags
}

// followsBareWord reports whether a timestamp is in logfmt that has one word before it, such as a program's name.
func (m *match) followsBareWord() bool {
	return m.inLogfmt && m.sureName && m.before.words == 1 && m.before.labels == 0
}

// mayBeInHeader reports whether a timestamp that does not count may still be its line's own.
func (m *match) mayBeInHeader() bool {
	switch {
	case m.indented, m.place >= field, m.before.quoted:
		return false
	case m.digitsOnly:
		return m.place == leading && !m.prose
	}
	return !m.prose || !m.errorLabel && m.before.mayBeHeader()
}

func (m *match) inField(name []byte, r rank, depth int) {
	m.fieldName = name
	m.takeZoneOfName(name)
	m.sureName = r == sureName
	m.preferred = m.sureName && m.hasZone() // else a later field may name one
	m.nested = depth > 1
	m.digitsOnly = false
	m.place = field
	if r > subjectName || r == subjectName && depth > 1 {
		m.guess()
	}
}

func (m *match) guess() {
	m.place = guessedField
	m.name = ascii.Hash(m.fieldName)
}

// hasDate reports whether it is more than a time of day. The order of its numbers may still be open.
func (m *match) hasDate() bool { return m.format.orders != 0 || !m.dateless() }

// lacksYear reports whether it has a date without a year.
func (m *match) lacksYear() bool { return m.year == 0 && m.format.orders != anyOrder && m.hasDate() }

// isLocal reports whether it has a date, and is in the log's zone.
func (m *match) isLocal() bool { return !m.hasZone() && m.hasDate() }
