package fuzzy

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// A Scanner finds the lines that match, in a text that comes in pieces.
type Scanner struct {
	state
	partial []byte // the start of a character, or a CR that may be part of the line's end
}

// NewScanner returns a scanner that is at the start of a line.
func (a *Automaton) NewScanner() *Scanner { return &Scanner{state: a.newState()} }

// Reset puts the scanner at the start of a line.
func (s *Scanner) Reset() {
	s.restart()
	s.partial = s.partial[:0]
}

// Scan reads on until a byte settles that its line matches, and returns that byte's index, after
// which the scanner needs a Reset. It returns -1 if no byte of text does.
func (s *Scanner) Scan(text []byte) int {
	quick := s.words == 1 && s.bounds.Unlimited()
	for i := 0; i < len(text); i++ {
		if quick && len(s.partial) == 0 {
			i += s.skipPlain(text[i:])
			if s.matches() {
				return i - 1
			}
			if i == len(text) {
				break
			}
		}
		if s.takeByte(text[i]) {
			return i
		}
	}
	return -1
}

// skipPlain steps over printable ASCII until a match ends, and returns the number of bytes read.
// It is for rows of one word, and matches that may start anywhere.
func (s *Scanner) skipPlain(text []byte) int {
	rows, places := s.rows, s.ascii[:utf8.RuneSelf]
	firsts, final := s.start[0], s.final[0]
	for i, c := range text {
		if c < ' ' || c >= utf8.RuneSelf {
			return i
		}
		bits := places[c]
		before := rows[0]
		next := before<<1&bits | firsts
		rows[0] = next
		for d := 1; d < len(rows); d++ {
			same := rows[d]
			next = same<<1&bits | before | (before|next)<<1 // what is shifted into a first bit is there anyway
			before = same
			rows[d] = next
		}
		if next&final != 0 {
			return i + 1
		}
	}
	return len(text)
}

// takeByte reports whether a byte settles a match.
func (s *Scanner) takeByte(c byte) bool {
	enc := s.bounds.Encoding
	ends := c == s.bounds.Terminator
	if !ends {
		s.partial = append(s.partial, c)
	}
	text := s.partial
	for len(text) > 0 && (!s.bounds.CRLF || string(text) != "\r") && (ends || enc == charset.Bytes || utf8.FullRune(text)) {
		r, size := enc.Decode(text)
		if s.takeChar(r) {
			return true
		}
		text = text[size:]
	}
	s.partial = s.partial[:copy(s.partial, text)]
	if !ends {
		return false
	}
	matched := s.matches()
	s.Reset()
	return matched
}

func (s *Scanner) takeChar(r rune) (matched bool) {
	edge := isEdge(&s.bounds, r)
	if edge && s.matches() {
		return true
	}
	s.step(r)
	if edge {
		s.alsoStart()
	}
	return s.bounds.Unlimited() && s.matches()
}
