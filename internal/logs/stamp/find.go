package stamp

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

const (
	// maxStartOffset is how far into a line a timestamp may start, unless it is in a field.
	maxStartOffset = 160

	// maxForeignOffset is how far it may if it starts with a month's name that is not English. To try each word
	// would make a stack trace a tenth slower to read.
	maxForeignOffset = 16

	// maxWordsBeforeNumber is how many words may come before a Unix time, or fields.
	maxWordsBeforeNumber = 8

	// maxSyslogWords is how many a router puts before the time: a priority, counters and its name.
	maxSyslogWords = 4
)

// A finder looks for the timestamp of a line. It knows nothing of other lines.
type finder struct {
	known  *[noStart + 1][]*format
	layout []*format // the user's, which stands in for those
	custom bool      // whether there is one
	field  Field     // the only one that counts, if any

	// numbers tells that the log has had Unix times, so that one comes before any later timestamp.
	numbers bool
}

func newFinder() finder { return finder{known: formatsByStart()} }

// indented reports whether the user's layout lets lines be.
func (f *finder) indented() bool { return f.custom && f.layout[0].indented }

// find looks for the first timestamp of any kind.
func (f *finder) find(line []byte, m *match) bool {
	switch {
	case isS3Request(line) && f.findInBrackets(line, m):
		return true
	case ascii.IsDigit(ascii.At(line, 0)) && ascii.At(line, 1) != '|':
		return ascii.At(line, 1) == ' ' && !f.custom && readFlowLog(line, m) || f.findNearStart(line, m)
	case ascii.At(line, 0) != '{' && !f.custom && isSecurityEvent(line) && f.readSecurityEvent(line, m):
		return true
	case !f.custom && ascii.HasPrefix(line, sccmStart):
		return readSCCM(line, m)
	case !f.custom && isRailsRequest(line):
		return readRailsRequest(line, m)
	case mayStartWithFields(line) && f.findField(line, m):
		return true
	case m.misfit:
		return false
	}
	text := line
	if f.indented() || ascii.At(line, 0) == ' ' && !f.custom {
		text = ascii.TrimBlanks(line)
	}
	if ascii.IsBlank(ascii.At(text, 0)) || !f.findNearStart(text, m) {
		return false
	}
	if len(text) == len(line) || f.custom {
		return true
	}
	// An indented line goes on with the one above, unless the blanks pad a process number.
	m.indented = m.before.words != 1 || !ascii.IsDigit(text[0])
	return !m.indented || m.place < field && !m.prose && m.before.other == 0
}

// findNearStart finds the first timestamp near the start of a line, or failing that, a mere
// number that may be one.
func (f *finder) findNearStart(line []byte, m *match) bool {
	number := -1
	triedFields := false
	for i := 0; i < min(len(line), maxStartOffset); i += max(ascii.Count(line[i:], ascii.IsAlnum), 1) {
		switch c := line[i]; {
		case ascii.IsBlank(c), ascii.IsDigit(c) && endsInsideNumber(line[:i]):
		case c >= utf8.RuneSelf && i > 0 && isWordByte(line[i-1]) && !f.custom:
		case !isWordByte(c) && c != '{' && c != '@' && c != '_' && !f.custom:
		case f.readAt(line, i, m):
			if !m.format.bareNumber || m.place == leading || f.numbers && m.before.words <= maxWordsBeforeNumber {
				m.unreadDate = m.unreadDate || m.isLeadingInteger() && f.isBeforeOtherYear(m)
				return f.isHeader(line[:i], m)
			}
			if number < 0 && m.before.words <= maxWordsBeforeNumber && line[i-1] != '=' {
				number = i
			}
		case !triedFields && i > 0 && startsFields(line, i):
			triedFields = true
			if f.findFieldAfter(line, i, m) {
				return true
			}
		}
	}
	if number >= 0 {
		return f.readAt(line, number, m) && f.isHeader(line[:number], m)
	}
	return len(line) > maxStartOffset && f.findInBrackets(line, m) && startsWithRequest(m.rest) || f.findLooseField(line, m)
}

// findInBrackets reads the time of an access log, however long the names or the forwarded addresses before it are.
func (f *finder) findInBrackets(line []byte, m *match) bool {
	i := bytes.IndexByte(line, '[')
	if i < 0 || f.custom {
		return false
	}
	var found match
	if !f.readAt(line, i+1, &found) || !found.format.distinct {
		return false
	}
	*m = found
	return true
}

// isBeforeOtherYear reports whether a timestamp of another year comes right after a Unix time, which
// is then likely to be an id.
func (f *finder) isBeforeOtherYear(m *match) bool {
	var next match
	if !f.read(ascii.TrimBlanks(m.rest), &next) || next.digitsOnly || next.year == 0 && next.format.orders != anyOrder {
		return false
	}
	return !bytes.Contains(next.text, fmt.Appendf(nil, "%02d", m.year%100))
}

// isHeader reports whether a match is the first thing in its line that looks like a timestamp.
func (f *finder) isHeader(before []byte, m *match) bool {
	m.misfit = !f.custom && m.place != leading && !m.format.distinct && hasEarlyClock(before[ascii.Count(before, isDelimiter):])
	return !m.misfit
}

// readAt reads a timestamp that starts at an index of a line, and tells its place.
func (f *finder) readAt(line []byte, i int, m *match) bool {
	if !f.read(line[i:], m) && (i > maxForeignOffset || !f.readForeignMonth(line[i:], m)) {
		return false
	}
	p := &m.before
	*p = prefix{}
	before := line[ascii.Count(line[:i], isDelimiter):i]
	if len(before) == 0 {
		return true
	}
	if weekday, rest := readName(before, weekdays); weekday > 0 && string(rest) == " " {
		p.weekday = weekday
		return true
	}
	if m.format == &iso8601 && line[i-1] == '[' && startsWithRequest(m.rest) {
		m.format = &accessISO
	}
	if m.format.distinct && !f.custom { // it counts whatever comes before it
		m.place = inside
		return true
	}
	p.weekday = foreignWeekday(before, &m.civil)
	if p.weekday > 0 {
		return true
	}
	p.describe(line[:i])
	if m.format == &timeAlone && (p.prose() || p.dated || p.other+p.numbers > 2 || i > 0 && line[i-1] == ':') {
		return false
	}
	if m.format == &shortYear && (p.prose() || p.other+p.numbers > 0 || line[i-1] == '>') {
		return false
	}
	// A day of one digit before the month would make a year of the number after it.
	m.unreadDate = m.unreadDate || m.format == &timeAlone && mayBeDate(p.last) && !isSystemCall(m.rest) ||
		m.isClassic() && !f.custom && len(before) == len("1 ") && ascii.IsDigit(before[0])
	if p.zone != nil && !m.hasZone() {
		m.readZoneName(p.zone)
	}
	if !m.hasZone() && namesUTC(p.last) && rankOfName(p.last) <= hintingName {
		m.zoned = true
	}
	m.prose = p.prose()
	switch {
	case p.words == 0, string(line[:i]) == "# Time: ": // the second in MySQL's log of slow queries
		m.place = leading
		m.prose = false
	case p.level && !m.prose && p.other == 0:
		m.place = afterLevel
		m.errorLabel = p.colon && isErrorLevel(p.last) && !p.bracketed && !f.custom
		m.prose = m.errorLabel && ascii.IsLower(p.last[1])
	case p.syslog && p.lower+p.other == 0 && p.words <= maxSyslogWords && !m.digitsOnly:
		m.place = afterLevel
		m.prose = false
	case isRubyLevel(line[:i]):
		m.place = afterLevel
	case m.format == &unixTime && isRedisSignalHandler(line[:i]):
		m.kind = kind{format: &redisSignal, place: afterLevel}
	default:
		m.place = inside
	}
	return true
}

// read reads a timestamp of any format from the start of text.
func (f *finder) read(text []byte, m *match) bool {
	start := startKindOf(text)
	formats := f.known[start]
	if f.custom {
		formats = f.layout
	}
	for _, format := range formats {
		if rest, ok := format.read(text, &m.civil); ok {
			m.found(format, text, rest)
			return true
		}
	}
	return start == shortNumber && !f.custom && readTimeFirst(text, m)
}

// readForeignMonth is read for a timestamp that starts with a month's name in another language than English.
func (f *finder) readForeignMonth(text []byte, m *match) bool {
	if f.custom || !startsWithForeignMonth(text) {
		return false
	}
	rest, ok := monthAndDay.read(text, &m.civil)
	if ok {
		m.found(&monthAndDay, text, rest)
	}
	return ok
}

// readValue is read for a field's value, which may start with a weekday in any language.
func (f *finder) readValue(value []byte, m *match) bool {
	if f.read(value, m) || f.read(cutWeekday(value), m) || f.readForeignMonth(value, m) {
		return true
	}
	date, days := cutLinkingWords(value)
	return days != 0 && (f.read(date, m) && m.format != &timeAlone || f.readForeignMonth(date, m))
}

// endsInsideNumber reports whether a digit after text would continue a date or an address.
func endsInsideNumber(text []byte) bool {
	n := len(text)
	return n >= 2 && ascii.IsDigit(text[n-2]) && (text[n-1] == '-' || text[n-1] == '/' || text[n-1] == '.')
}

// startsFields reports whether an object of JSON or a word of logfmt starts at an index.
func startsFields(line []byte, i int) bool {
	if line[i] == '{' {
		return ascii.At(ascii.TrimBlanks(line[i+1:]), 0) == '"'
	}
	if !ascii.IsBlank(line[i-1]) && line[i-1] != '>' {
		return false
	}
	name := ascii.Count(line[i:], ascii.IsNameByte)
	return name > 0 && ascii.At(line, i+name) == '='
}

func mayStartWithFields(line []byte) bool {
	return ascii.At(line, 0) == '{' || ascii.At(line, ascii.Count(line, isLogfmtName)) == '='
}

// findFieldAfter looks for the time among fields that follow some words.
func (f *finder) findFieldAfter(line []byte, i int, m *match) bool {
	var found match
	if !f.findField(line[i:], &found) || found.place != field && line[i] != '{' {
		return false
	}
	*m = found
	m.before.describe(line[:i])
	m.prose = m.before.prose()
	m.preferred = false
	m.nested = m.nested || bytes.HasSuffix(bytes.TrimRight(line[:i], " "), []byte{'['})
	m.inLogfmt = line[i] != '{'
	return f.isHeader(line[:i], m)
}
