package fuzzy

import (
	"bytes"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// minStretch is how many new bytes of a line are taken at a time, unless the strings are long.
const minStretch = 1 << 10

// A ListScanner is a [Scanner] for a [List].
type ListScanner struct {
	stretch
	held []byte // the end of the line so far: enough for a match that is not yet complete
	cut  bool   // whether the line starts before that
}

// NewScanner returns a scanner that is at the start of a line.
func (l *List) NewScanner() *ListScanner { return &ListScanner{stretch: stretch{List: l}} }

// Reset puts the scanner at the start of a line.
func (s *ListScanner) Reset() {
	s.held = s.held[:0]
	s.cut = false
}

// Scan reads on until it knows that a line matches, and returns the index of a byte of that line, after
// which the scanner needs a Reset. It returns -1 if text ends first.
func (s *ListScanner) Scan(text []byte) int {
	size := max(minStretch, 4*s.Reach())
	for pos := 0; pos < len(text); {
		part, _, ends := bytes.Cut(text[pos:min(pos+size, len(text))], []byte{s.bounds.Terminator})
		s.held = append(s.held, part...)
		pos += len(part)
		if ends {
			pos++
		}
		switch {
		case s.matches(ends):
			return pos - 1
		case ends:
			s.Reset()
		default:
			s.dropSearched()
		}
	}
	return -1
}

func (s *ListScanner) matches(endsLine bool) bool {
	text := s.bounds.Trim(s.held)
	if !endsLine && s.bounds.Encoding == charset.UTF8 && len(text) == len(s.held) {
		text = wholeChars(text)
	}
	s.load(text, !s.cut, endsLine)
	if s.ruledOut() {
		return false
	}
	for pos := range s.symbols {
		if !s.eachMatch(pos, func(_, _, _ int) bool { return false }) {
			return true
		}
	}
	return false
}

// wholeChars leaves out a last character of which only the start has come.
func wholeChars(text []byte) []byte {
	for i := max(len(text)-utf8.UTFMax+1, 0); i < len(text); i++ {
		if !utf8.FullRune(text[i:]) {
			return text[:i]
		}
	}
	return text
}

// dropSearched keeps room for a match, the character before it, and a part of the one after.
func (s *ListScanner) dropSearched() {
	from := len(s.held) - s.Reach() - 2*utf8.UTFMax
	for from > 0 && !s.bounds.Encoding.StartsChar(s.held, from) {
		from--
	}
	if from > 0 {
		s.held = append(s.held[:0], s.held[from:]...)
		s.cut = true
	}
}
