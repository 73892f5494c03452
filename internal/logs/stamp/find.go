package stamp

import "bytes"

// maxStartOffset is how far into a line a timestamp may start, unless it is in a field.
const maxStartOffset = 160

// A place is where in a line a timestamp stands.
type place uint8

const (
	leading place = iota // after no more than punctuation
	inside               // after a level or an address, or in a message
	field                // of JSON or logfmt
)

// A match is a timestamp that was found in a line.
type match struct {
	kind
	civil
	words int // the number of words before it

	rest      []byte // the line after it
	preferred bool   // whether it is in a field that no other can override
}

// find looks for the first timestamp of any kind.
func (m *match) find(line []byte, formats []format) bool {
	return m.findField(line, formats) || m.findNearStart(line, formats)
}

// findNearStart finds the first timestamp near the start of a line. An indented
// line continues the line above, and has none.
func (m *match) findNearStart(line []byte, formats []format) bool {
	if formats[0].indented {
		line = trimBlanks(line)
	}
	if len(line) == 0 || isBlank(line[0]) {
		return false
	}
	m.kind = kind{place: leading}
	m.words = 0
	inWord := false
	wordStart := 0 // where the last word started
	for i := 0; i < min(len(line), maxStartOffset); i++ {
		c := line[i]
		switch {
		case isBlank(c):
			if i > wordStart {
				m.words++
				m.prose = m.prose || isProse(line[wordStart:i])
			}
			wordStart = i + 1
		case c == '\x1b': // a colour
			i += len(line[i+1:]) - len(bytes.TrimLeft(line[i+1:], "[0123456789;")) + 1
		case inWord && isAlnum(c), isDigit(c) && endsInsideNumber(line[:i]):
		default:
			start := startKindOf(line[i:])
			for j := range formats {
				f := &formats[j]
				if f.start != start && f.start != anyStart || f.bareNumber && m.place != leading {
					continue
				}
				if rest, ok := f.read(line[i:], &m.civil); ok {
					m.rest = rest
					m.format = f
					return true
				}
			}
		}
		inWord = isAlnum(c)
		if inWord {
			m.place = inside
		}
	}
	return false
}

// isProse reports whether a word is more like one of a message than like a level,
// an address or a name in brackets.
func isProse(word []byte) bool {
	return word[len(word)-1] == ':' || !bytes.ContainsFunc(word, func(r rune) bool { return r < 'a' || r > 'z' })
}

// endsInsideNumber reports whether a digit after text would continue a date or an address.
func endsInsideNumber(text []byte) bool {
	n := len(text)
	return n >= 2 && isDigit(text[n-2]) && (text[n-1] == '-' || text[n-1] == '/' || text[n-1] == '.')
}

func isBlank(c byte) bool  { return c == ' ' || c == '\t' }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return c|0x20-'a' < 26 }
func isAlnum(c byte) bool  { return isDigit(c) || isLetter(c) }
