package stamp

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A prefix sums up the words before a timestamp. It tells the rest of a line's header from a
// message that mentions a date.
type prefix struct {
	words   int // all but a weekday and a zone, which belong to the timestamp
	lower   int // in lower case, as in a sentence
	labels  int // that end with a colon
	numbers int // with a digit
	tags    int // in brackets
	other   int // with none of these marks, and not in brackets
	weekday int // from 1 for Sunday, if the timestamp starts with one
	level   bool
	syslog  bool // whether they start with syslog's priority
	tabular bool // whether they are cells of a table or of CSV
	dated   bool // whether one looks like a part of a date

	last              []byte // the last word without its punctuation, unless it is a short number in brackets
	colon             bool   // whether that ends with one
	endsInLower       bool
	quoted, bracketed bool   // whether the timestamp is
	zone              []byte // a zone's name just before the timestamp
}

func isDelimiter(c byte) bool {
	switch c {
	case ' ', '\t', '|', ',', ';', '[', ']', '(', ')', '<', '>', '{', '}', '"', '\'', '=':
		return true
	}
	return false
}

func (p *prefix) describe(text []byte) {
	p.syslog = ascii.At(text, 0) == '<' && ascii.IsDigit(ascii.At(text, 1))
	p.level = p.syslog
	p.tabular = ascii.At(text, 0) == '|' || bytes.HasSuffix(text, []byte(","))
	p.quoted = bytes.HasSuffix(text, []byte("'"))
	depth := 0
	for len(text) > 0 {
		size := ascii.Count(text, func(c byte) bool { return !isDelimiter(c) })
		if end := bytes.Index(text[:size], []byte("::")); end >= 0 && !ascii.IsDigit(text[0]) {
			size = end
		}
		switch {
		case size > 0:
			p.add(text[:size], depth > 0)
		case text[0] == '[', text[0] == '(':
			depth++
		case text[0] == ']', text[0] == ')':
			depth--
			if len(p.last) <= len("32768") && ascii.Digits(p.last) == len(p.last) { // a process
				p.last = nil
			}
			if isAlsoWord(p.zone) {
				p.zone = nil
			}
		}
		text = text[max(size, 1):]
	}
	p.bracketed = depth > 0
	if isAlsoWord(p.zone) && !p.bracketed {
		p.zone = nil
	}
}

func (p *prefix) add(word []byte, bracketed bool) {
	core := word[ascii.Count(word, func(c byte) bool { return !isWordByte(c) }):]
	for len(core) > 0 && !isWordByte(core[len(core)-1]) {
		core = core[:len(core)-1]
	}
	if len(core) == 0 {
		return
	}
	if weekday, rest := readName(core, weekdays); weekday > 0 && len(rest) == 0 {
		p.weekday = weekday
		return
	}
	if ascii.IsUpper(core[0]) && len(core) > 2 && isZoneName(core) {
		p.zone = core
		return
	}
	p.zone = nil
	p.weekday = 0
	p.last = core
	p.colon = word[len(word)-1] == ':' && !bracketed
	p.endsInLower = false
	p.words++
	if bracketed {
		p.tags++
	}
	switch {
	case level.IsName(core):
		p.level = true
	case slices.ContainsFunc(core, ascii.IsDigit) && (bracketed || word[len(word)-1] != ':' || ascii.IsDigit(core[0])):
		p.numbers++
		p.dated = p.dated || looksLikeDate(core) || !bracketed && countAllDigits(core) >= 8
	case bracketed:
	case word[len(word)-1] == ':':
		p.labels++
	case ascii.Count(core, ascii.IsLower) == len(core):
		p.lower++
		p.endsInLower = true
	default:
		p.other++
	}
}

func isZoneName(word []byte) bool {
	var c civil
	rest, ok := c.readZoneName(word)
	return ok && len(rest) == 0 && (c.zoned || looksLikeZone(c.zoneName))
}

// looksLikeDate reports whether a word with a digit is no process number and no name.
func looksLikeDate(word []byte) bool {
	digits := ascii.Digits(word)
	return digits > 0 && (digits < len(word) || word[0] == '0' || digits <= 2 || digits >= 8)
}

// prose reports whether the words are more like a message than like a level, an address or a
// name in brackets.
func (p *prefix) prose() bool { return p.lower+p.labels > 0 }

// sentence reports whether they are surely a message.
func (p *prefix) sentence() bool {
	return !p.bracketed && (p.lower >= 2 || p.endsInLower && (p.other > 0 || p.level))
}

// columns are the form of a line's header, whatever its words are.
type columns struct{ words, labels, tags int }

func (p *prefix) columns() columns { return columns{p.words, p.labels, p.tags} }

// endsInPreposition reports whether the last word leads up to a date in an English sentence.
func (p *prefix) endsInPreposition() bool {
	var buffer [32]byte
	switch string(ascii.Lower(p.last, &buffer)) {
	case "at", "on", "since", "until", "before", "after", "by", "from", "to", "than", "of", "for", "is", "was":
		return true
	}
	return false
}

// mayBeHeader reports whether the words, though they pass for prose, are as likely to be the first
// columns of an entry: a host and a program, or a logger's name after a level.
func (p *prefix) mayBeHeader() bool {
	const fewest, most = 2, 3
	if p.words < fewest || p.words > most || p.tabular || p.bracketed {
		return false
	}
	return !p.sentence() && !p.endsInPreposition() && (p.labels == 0 || p.level)
}

// maxLevelWidth is the widest column in which a level is aligned to the right.
const maxLevelWidth = len("CRITICAL")

// cutPadding returns a line from its level on, if only padding comes before that, and else the line.
func cutPadding(line []byte) []byte {
	text, word := splitPadded(line)
	if level.IsName(word) && !ascii.IsAlnum(ascii.At(text, len(word))) {
		return text
	}
	return line
}

// mayBePadded reports whether cutPadding may cut a line that starts with head.
func mayBePadded(head []byte) bool {
	text, word := splitPadded(head)
	return len(word) > 0 && (len(word) == len(text) || level.IsName(word))
}

// splitPadded returns a line without what may be padding, and the capitals that follow that.
func splitPadded(line []byte) (text, capitals []byte) {
	spaces := ascii.Count(line, func(c byte) bool { return c == ' ' })
	text = line[spaces:]
	capitals = text[:ascii.Count(text, ascii.IsUpper)]
	if spaces == 0 || spaces+len(capitals) > maxLevelWidth {
		return line, nil
	}
	return text, capitals
}

// isErrorLevel reports whether a level is also how programs start an error's message.
func isErrorLevel(word []byte) bool {
	var buffer [32]byte
	switch string(ascii.Lower(word, &buffer)) {
	case "error", "err", "fatal", "panic", "warning":
		return true
	}
	return false
}

func countAllDigits(text []byte) (n int) {
	for _, c := range text {
		if ascii.IsDigit(c) {
			n++
		}
	}
	return n
}
