package fields

import (
	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A Logfmt goes through the words of the form name=value. It passes over other words, such as those
// of a prefix, and over what is in quotes.
type Logfmt struct {
	Name    []byte
	Value   Value  // missing if its quote is not closed
	Skipped []byte // the words since the pair before

	text       []byte
	start, pos int // of the value, and of what comes next
}

// ScanLogfmt takes any text.
func ScanLogfmt(text []byte) Logfmt { return Logfmt{text: text} }

// Rest returns the text from the value on.
func (s *Logfmt) Rest() []byte { return s.text[s.start:] }

// Next finds the next pair.
func (s *Logfmt) Next() bool {
	text := s.text
	first := skipSpace(text, s.pos)
	for i := first; i < len(text); i = skipSpace(text, i) {
		start := i
		for i < len(text) && text[i] > ' ' && text[i] != '=' && text[i] != '"' {
			i++
		}
		switch ascii.At(text, i) {
		case '=':
			s.Name = text[start:i]
			s.Skipped = text[first:start]
			s.start = i + 1
			s.Value, s.pos = CutWord(text, s.start)
			return true
		case '"':
			_, i = CutWord(text, i)
		default:
			i++
		}
	}
	return false
}

// CutWord returns the word or the quoted string at an index, and the index after it. The value
// is missing if the quote is not closed.
func CutWord(text []byte, i int) (v Value, end int) {
	if i == len(text) || text[i] != '"' {
		end = i
		for end < len(text) && text[end] != ' ' && text[end] != '\t' {
			end++
		}
		return Value{Kind: Bare, raw: text[i:end]}, end
	}
	for end = nextQuoteOrBackslash(text, i+1); end < len(text); end = nextQuoteOrBackslash(text, min(end+2, len(text))) {
		if text[end] == '"' {
			return Escaped(String, text[i+1:end]), end + 1
		}
	}
	return v, len(text)
}
