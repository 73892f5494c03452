package fields

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A Logfmt goes through the words of the form name=value. It passes over other words, such as those
// of a prefix or a message, and over what is in quotes.
//
// A name may be in double quotes. A value is a word, a text in double or single quotes, an object or an
// array of JSON, or klog's indented lines between < and >.
type Logfmt struct {
	Name    []byte // as it is written, but for its quotes
	Value   Value  // missing if its double quote is not closed
	Skipped []byte // the words since the pair before

	// Verbatim is to be set for a text whose backslashes escape nothing.
	Verbatim bool

	// AfterPairs tells whether any pair is before the present one, or the present object.
	AfterPairs bool

	root        *node // if set, it may pass over the names that lead nowhere from there
	text        []byte
	start, pos  int // of the value, and of what comes next
	nameEscaped bool
	checked     int  // the text before this index is not to be checked for JSON again
	unclosed    bool // whether a single quote has been seen to have no end
}

// ScanLogfmt takes any text.
func ScanLogfmt(text []byte) Logfmt { return Logfmt{text: text} }

// Rest returns the text from the value on.
func (s *Logfmt) Rest() []byte { return s.text[s.start:] }

// After returns the text after the value.
func (s *Logfmt) After() []byte { return s.text[s.pos:] }

// Skip goes on after some bytes of [Logfmt.Rest].
func (s *Logfmt) Skip(size int) { s.pos = s.start + size }

// Next finds the next pair that is no part of an object of JSON.
func (s *Logfmt) Next() bool {
	first := skipSpace(s.text, s.pos)
	for s.nextFrom(first) {
		if s.Name != nil {
			return true
		}
		size, _ := CheckJSON(s.Rest())
		s.Skip(size)
	}
	return false
}

// NextOrObject is Next, but also stops at what starts like an object of JSON, or an array of those. Name is then nil.
func (s *Logfmt) NextOrObject() bool { return s.nextFrom(skipSpace(s.text, s.pos)) }

// nextFrom takes the index at which the skipped words start.
func (s *Logfmt) nextFrom(first int) bool {
	text := s.text
	word := max(first, s.pos)
	s.AfterPairs = s.AfterPairs || s.Name != nil
	if s.root != nil {
		if next := skipPairs(text, word, s.root); next > word {
			s.AfterPairs = true
			first = next - 1
			word = next
		}
	}
	for i := word; i < len(text); i++ {
		from := i
		i = vector.NextOf(text, i, '=', '{', '"')
		if i == len(text) {
			break
		}
		if start := startOfWord(text, from, i); start > from {
			word = start
		}
		switch text[i] {
		case '=':
			s.takePair(text[first:word], text[word:i], i+1)
			return true
		case '{':
			if !StartsObject(text[i:]) {
				continue
			}
			s.Name = nil
			s.start = i
			if i > word && text[i-1] == '[' {
				s.start--
			}
			s.Skipped = text[first:s.start]
			s.pos = i + 1
			return true
		case '"':
			end := endOfQuotation(text, i)
			if end > i && ascii.At(text, end+1) == '=' {
				s.takePair(text[first:i], text[i+1:end], end+2)
				s.nameEscaped = bytes.IndexByte(s.Name, '\\') >= 0
				return true
			}
			i = end
		}
		word = i + 1
	}
	return false
}

// startOfWord returns the index after the last blank or control character between two indexes, or the first of those.
func startOfWord(text []byte, from, i int) int {
	for i > from && text[i-1] > ' ' {
		i--
	}
	return i
}

// StartsObject reports whether text starts with a brace and the quote of a name.
func StartsObject(text []byte) bool {
	return ascii.At(text, 0) == '{' && ascii.At(text, skipSpace(text, 1)) == '"'
}

// endOfQuotation takes the index of a quote in free text, and returns that of the closing one. If the next
// quote looks like an opening one, this one stands alone, as in 5" disk, and is its own end.
func endOfQuotation(text []byte, i int) int {
	if i > 0 && text[i-1] == '\\' {
		return i
	}
	end := closingQuote(text, i+1)
	if end == len(text) || ascii.IsAlnum(ascii.At(text, end+1)) {
		return i
	}
	if before := text[end-1]; (before == '=' || before == '{') && !endsValue(text, end+1) && text[end+1] != '=' {
		return i
	}
	return end
}

// endsValue reports whether what is at an index may follow a closing quote or bracket.
func endsValue(text []byte, i int) bool {
	return i == len(text) || text[i] <= ' ' || strings.IndexByte(",;)]}", text[i]) >= 0
}

func (s *Logfmt) takePair(skipped, name []byte, start int) {
	s.Skipped = skipped
	s.Name = name
	s.nameEscaped = false
	s.start = start
	size := 0
	switch rest := s.text[start:]; ascii.At(rest, 0) {
	case '"':
		if s.Verbatim {
			s.Value, size = cutVerbatim(rest)
		}
	case '\'':
		if !s.unclosed {
			s.Value, size = cutSingleQuoted(rest)
			s.unclosed = size == 0
		}
	case '{', '[':
		if start >= s.checked {
			s.Value, size = s.cutNested(rest)
		}
	case '<':
		s.Value, size = cutLines(rest)
	}
	s.pos = start + size
	if size == 0 {
		s.Value, s.pos = CutWord(s.text, start)
	}
}

// The functions that cut a value return a size of 0 if the text does not start with one of their kind.

func cutVerbatim(text []byte) (_ Value, size int) {
	end := 1 + bytes.IndexByte(text[1:], '"')
	if end == 0 {
		return Value{}, 0
	}
	return Plain(String, text[1:end]), end + 1
}

// cutSingleQuoted passes over apostrophes, which few programs escape.
func cutSingleQuoted(text []byte) (_ Value, size int) {
	for end := 1; end < len(text); end++ {
		if text[end] == '\'' && (endsValue(text, end+1) || text[end+1] == '.' && endsValue(text, end+2)) {
			return Plain(String, text[1:end]), end + 1
		}
	}
	return Value{}, 0
}

func (s *Logfmt) cutNested(text []byte) (_ Value, size int) {
	size, syntax := CheckJSON(text)
	s.checked = s.start + size
	if syntax != Valid || !endsValue(text, size) {
		return Value{}, 0
	}
	return Value{Kind: Nested, raw: text[:size]}, size
}

// cutLines takes all the rest if the closing line is missing.
func cutLines(text []byte) (_ Value, size int) {
	if !ascii.HasAnyPrefix(text, "<\n", "<\r\n") {
		return Value{}, 0
	}
	start := bytes.IndexByte(text, '\n')
	lines, rest, _ := bytes.Cut(text[start:], []byte("\n >"))
	return Value{Kind: String, escaping: indentedLines, raw: lines[min(1, len(lines)):]}, len(text) - len(rest)
}

// CutWord returns the word or the quoted string at an index, and the index after it. The value
// is missing if the quote is not closed.
func CutWord(text []byte, i int) (v Value, end int) {
	if i == len(text) || text[i] != '"' {
		end = endOfWord(text, i)
		return Value{Kind: Bare, raw: text[i:end]}, end
	}
	end = nextQuoteOrBackslash(text, i+1)
	if end < len(text) && text[end] == '"' {
		return Plain(String, text[i+1:end]), end + 1
	}
	end = closingQuote(text, end)
	if end == len(text) {
		return v, end
	}
	return Value{Kind: String, escaping: backslashes, raw: text[i+1 : end]}, end + 1
}

// closingQuote returns the index of the next quote that no backslash escapes, or the text's length.
func closingQuote(text []byte, i int) int {
	for {
		i = nextQuoteOrBackslash(text, i)
		if i == len(text) || text[i] == '"' {
			return i
		}
		i = min(i+2, len(text))
	}
}
