package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// maxColumns is how many the widest layout has.
const maxColumns = 34

// A layout is a fixed order of fields with a blank between them.
type layout struct {
	columns  []column
	required int // how many a line must have. Its producer has added the others over the years.
}

// A column has the name that its producer gives it.
type column struct {
	name  string
	shape shape
	role  role
}

// A shape is how a column is written.
type shape uint8

const (
	anyWord            shape = iota
	number                   // or a dash
	address                  // without a port
	endpoint                 // an address and a port, or a dash. It also gives NAME_ip and NAME_port.
	bracketed                // in square brackets
	quoted                   // with no escapes, so it ends at the first quote before a blank
	quotedOrDash             // likewise
	escaped                  // in quotes, with backslashes
	numberToSlash            // a slash follows it in place of a blank
	wordToSlash              // likewise
	braced                   // in curly brackets. The line may leave it out.
	wordIfAny                // the line may leave it out, and go on with a quote
	quotedBeforeQuoted       // the line may leave it out, and then has only one quoted value there
	quotedToEnd              // like quoted, but the line may be cut short in it
)

// parse gives the parser the fields of a line, if it has the layout.
func (l *layout) parse(p *Parser, line []byte) bool {
	var values [maxColumns]fields.Value
	rest := line
	for i := range l.columns {
		v, after, ok := l.columns[i].shape.cut(rest)
		if !ok && i < l.required {
			return false
		}
		if !ok {
			break
		}
		values[i] = v
		rest = after
	}

	var r request
	for i, c := range l.columns {
		r[c.role] = values[i]
		if c.role == asHost && c.shape != address && values[i].Kind != fields.Missing {
			r[asHost], _ = splitEndpoint(values[i].Raw())
		}
	}
	if client := firstOfList(r[asForwardedFor].Raw()); isAddress(client) {
		r.offer(asHost, bare(client))
	}
	r.splitLine()
	put(p, "url", r[asPath])
	r.dropOrigin()
	r.splitPath()
	r.put(p, commonNames[:])
	for i, c := range l.columns {
		put(p, c.name, values[i])
		if c.shape == endpoint && values[i].Kind != fields.Missing {
			putEndpoint(p, c.name, values[i].Raw())
		}
	}
	p.Fields.PutLogfmt(rest)
	r.summarise(p, line)
	return true
}

// cut returns the value that text starts with, and what follows its separator.
func (s shape) cut(text []byte) (v fields.Value, rest []byte, ok bool) {
	switch first := ascii.At(text, 0); {
	case s == braced && first != '{', s == wordIfAny && first == '"':
		return v, text, true
	case s == quotedBeforeQuoted:
		if v, rest, ok := quoted.cut(text); ok && ascii.At(rest, 0) == '"' {
			return v, rest, true
		}
		return v, text, true
	case s == braced:
		return cutEnclosed(text, '}')
	case s == bracketed && first == '[':
		return cutEnclosed(text, ']')
	case s == escaped && first == '"':
		v, end := fields.CutWord(text, 0)
		return v, text[min(end+1, len(text)):], v.Kind != fields.Missing
	case s == quotedToEnd && first == '"':
		v, rest, _ = cutEnclosed(text, '"')
		return v, rest, true
	case (s == quoted || s == quotedOrDash) && first == '"':
		return cutEnclosed(text, '"')
	}
	separator := byte(' ')
	if s == numberToSlash || s == wordToSlash {
		separator = '/'
	}
	word, rest, _ := bytes.Cut(text, []byte{separator})
	return bare(word), rest, len(word) > 0 && s.fits(word)
}

func (s shape) fits(word []byte) bool {
	switch s {
	case anyWord, wordIfAny, address:
		return true
	case number, numberToSlash:
		return ascii.Count(word, isNumberByte) == len(word)
	case wordToSlash:
		return bytes.IndexByte(word, ' ') < 0
	case endpoint:
		return string(word) == "-" || bytes.IndexByte(word, ':') >= 0
	case quotedOrDash:
		return string(word) == "-"
	default:
		return false
	}
}

// cutEnclosed takes a text that starts with an opening mark. If the closing one is missing, the value is the rest of the text.
func cutEnclosed(text []byte, closing byte) (v fields.Value, rest []byte, closed bool) {
	inside, rest, closed := bytes.Cut(text[1:], []byte{closing, ' '})
	if !closed {
		inside, closed = bytes.CutSuffix(inside, []byte{closing})
	}
	return fields.Plain(fields.String, inside), rest, closed
}

func splitEndpoint(text []byte) (address, port fields.Value) {
	colon := bytes.LastIndexByte(text, ':')
	if colon < 0 {
		return bare(text), bare(text)
	}
	return bare(bytes.TrimSuffix(bytes.TrimPrefix(text[:colon], []byte{'['}), []byte{']'})), bare(text[colon+1:])
}

func putEndpoint(p *Parser, name string, text []byte) {
	var buffer [48]byte
	stem := append(buffer[:0], name...)
	address, port := splitEndpoint(text)
	p.Fields.Put(append(stem, "_ip"...), address)
	p.Fields.Put(append(stem, "_port"...), port)
}
