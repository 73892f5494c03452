package stamp

import "bytes"

// near is how far into a line a stamp may start, unless it is in a field.
const near = 160

// A place is where in a line a stamp stands.
type place uint8

const (
	leading place = iota // in the first word
	inside               // after some words, as in an access log
	field                // of JSON or logfmt
)

// A sighting is a stamp in a line.
type sighting struct {
	kind
	civil
	words int // before it
}

// find looks for a stamp of any kind.
func (s *sighting) find(line []byte, formats []format) bool {
	return s.findField(line, formats) || s.findNear(line, formats, nil, near)
}

// findLike looks for a stamp of the kind that a log is known to have.
func (s *sighting) findLike(line []byte, formats []format, c *candidate) bool {
	if c.place == field {
		return s.findField(line, formats)
	}
	// What goes before a stamp varies, but less than the words of a message do.
	return s.findNear(line, formats, c.format, 2*c.words)
}

// findNear finds the first stamp with at most so many words before it, in only one
// format unless that is nil. A line that is indented goes on from the one above.
func (s *sighting) findNear(line []byte, formats []format, only *format, words int) bool {
	if len(line) == 0 || isBlank(line[0]) {
		return false
	}
	s.words, s.place = 0, leading
	inWord, plain := false, true // plain: all before is punctuation or colour
	for i := 0; i < min(len(line), near) && s.words <= words; i++ {
		c := line[i]
		switch {
		case isBlank(c):
			if !isBlank(line[i-1]) {
				s.words, s.place = s.words+1, inside
			}
		case c == '\x1b':
			i += len(line[i+1:]) - len(bytes.TrimLeft(line[i+1:], "[0123456789;")) + 1
		case inWord && isAlnum(c), isDigit(c) && endsInsideNumber(line[:i]):
		case only != nil:
			if s.tries(only, line[i:], plain) {
				return true
			}
		default:
			for j := range formats {
				if s.tries(&formats[j], line[i:], plain) {
					return true
				}
			}
		}
		inWord = isAlnum(c)
		plain = plain && !inWord
	}
	return false
}

func (s *sighting) tries(f *format, text []byte, first bool) (ok bool) {
	if s.format = f; first || !f.bare {
		_, ok = f.read(text, &s.civil)
	}
	return ok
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
