package stamp

import "bytes"

// near is how far into a line a stamp may start, unless it is in a field.
const near = 160

// A place is where in a line a stamp stands.
type place uint8

const (
	leading place = iota // after no more than punctuation
	inside               // after a level or an address, or in a message
	field                // of JSON or logfmt
)

// A sighting is a stamp in a line.
type sighting struct {
	kind
	civil
	words int // before it
}

// find looks for the first stamp of any kind.
func (s *sighting) find(line []byte, formats []format) bool {
	return s.findField(line, formats) || s.findNear(line, formats)
}

// findNear finds the first stamp near the start of a line. One that is
// indented goes on from the one above.
func (s *sighting) findNear(line []byte, formats []format) bool {
	if formats[0].indented {
		line = trimBlanks(line)
	}
	if len(line) == 0 || isBlank(line[0]) {
		return false
	}
	s.kind, s.words = kind{place: leading}, 0
	inWord, word := false, 0 // word: where the last one started
	for i := 0; i < min(len(line), near); i++ {
		c := line[i]
		switch {
		case isBlank(c):
			if i > word {
				s.words++
				s.prose = s.prose || isProse(line[word:i])
			}
			word = i + 1
		case c == '\x1b': // a colour
			i += len(line[i+1:]) - len(bytes.TrimLeft(line[i+1:], "[0123456789;")) + 1
		case inWord && isAlnum(c), isDigit(c) && endsInsideNumber(line[:i]):
		default:
			opening := openingOf(line[i:])
			for j := range formats {
				f := &formats[j]
				if f.opening != opening && f.opening != anyhow || f.bare && s.place != leading {
					continue
				}
				if _, ok := f.read(line[i:], &s.civil); ok {
					s.format = f
					return true
				}
			}
		}
		if inWord = isAlnum(c); inWord {
			s.place = inside
		}
	}
	return false
}

// isProse reports whether a word is more like one of a message than like a level,
// an address or a name in brackets.
func isProse(word []byte) bool {
	return word[len(word)-1] == ':' || !bytes.ContainsFunc(word, func(r rune) bool { return r < 'a' || r > 'z' })
}

// endsInsideNumber reports whether a digit after text would go on with a date or an address.
func endsInsideNumber(text []byte) bool {
	n := len(text)
	return n >= 2 && isDigit(text[n-2]) && (text[n-1] == '-' || text[n-1] == '/' || text[n-1] == '.')
}

func isBlank(c byte) bool  { return c == ' ' || c == '\t' }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return c|0x20-'a' < 26 }
func isAlnum(c byte) bool  { return isDigit(c) || isLetter(c) }
