package fields

import (
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// MaxDepth is how deep JSON may be nested. What goes deeper is passed over.
const MaxDepth = 256

// A JSON goes through the members of an object, and those of the objects and arrays in it. It checks
// the syntax. After a fault it goes on with the next thing that looks like a member.
type JSON struct {
	Name   []byte // as it is written, or nil for an element of an array
	Value  Value  // of an object or an array, only the kind
	Depth  int    // of the member: 1 in the outermost object
	Broken bool   // whether there has been a fault

	tooDeep bool // whether a value has been passed over

	text        []byte
	start, pos  int // of the value, and of what comes next
	nameEscaped bool
	open        int                   // the number of objects and arrays that pos is in
	arrays      [MaxDepth / 64]uint64 // a bit for each of those that is an array
	afterValue  bool                  // whether a comma must come before the next member
}

// ScanJSON takes a text that starts with a brace or a bracket.
func ScanJSON(text []byte) JSON {
	s := JSON{text: text, pos: 1, open: 1}
	if text[0] == '[' {
		s.arrays[0] = 1
	}
	return s
}

// A Syntax tells whether a text starts with JSON.
type Syntax uint8

// The answers.
const (
	Valid   Syntax = iota
	Cut            // it is valid as far as the text goes
	Invalid        // there is a fault before the text ends
)

// CheckJSON takes a text that starts with a brace or a bracket. It returns the size of the object
// or array, or of as much as comes before the member that has the first fault.
func CheckJSON(text []byte) (size int, _ Syntax) {
	s := ScanJSON(text)
	for s.open > 0 {
		size = s.pos
		s.next(nil)
		switch {
		case !s.Broken:
		case s.pos == len(text) && isCutMember(text[size:]):
			return size, Cut
		default:
			return size, Invalid
		}
	}
	return s.pos, Valid
}

// isCutMember reports whether text has no more than a name and the start of a value.
func isCutMember(text []byte) bool {
	i := 0
	for _, mark := range []byte(",:") {
		i = skipSpace(text, i)
		if ascii.At(text, i) == mark {
			i = skipSpace(text, i+1)
		}
		if ascii.At(text, i) == '"' {
			i, _ = scanString(text, i+1)
			i = min(i+1, len(text))
		}
	}
	return i+ascii.Count(text[i:], ascii.IsNameByte) == len(text)
}

// Rest returns the text from the value on, without an opening quote.
func (s *JSON) Rest() []byte {
	if s.Value.Kind == String {
		return s.text[s.start+1:]
	}
	return s.text[s.start:]
}

// NextNamed finds the next member of an object, at any depth.
func (s *JSON) NextNamed() bool {
	for s.open > 0 {
		if s.next(nil) && s.Name != nil {
			return true
		}
	}
	return false
}

func skipSpace(text []byte, i int) int {
	const spaces uint64 = 1<<' ' | 1<<'\t' | 1<<'\r' | 1<<'\n'
	for uint(i) < uint(len(text)) && text[i] <= ' ' && spaces>>text[i]&1 != 0 {
		i++
	}
	return i
}

// next finds the next member of the innermost object or array, or passes the end of that. If the member
// is nested, the next call goes into it. With initials, it may pass over the names that start otherwise.
func (s *JSON) next(initials *[256]bool) bool {
	if s.open == 0 {
		return false
	}
	text, i := s.text, s.pos
	inArray := s.arrays[uint(s.open-1)/64%4]>>(uint(s.open-1)%64)&1 != 0
	for {
		i = skipSpace(text, i)
		comma := s.afterValue && i < len(text) && text[i] == ','
		if comma {
			i = skipSpace(text, i+1)
		}
		if i == len(text) {
			s.Broken = true
			s.open = 0
			s.pos = i
			return false
		}
		c := text[i]
		if c == '}' || c == ']' {
			s.Broken = s.Broken || comma || inArray != (c == ']')
			s.open--
			s.afterValue = true
			s.pos = i + 1
			return false
		}
		s.Broken = s.Broken || s.afterValue != comma
		s.afterValue = true
		if c != '"' || inArray {
			s.Broken = s.Broken || !inArray
			s.Name = nil
			s.nameEscaped = false
			s.readValue(i)
			return true
		}

		if initials != nil && !initials[ascii.At(text, i+1)] {
			if end := skipMembers(text, i, initials, 0); end > i {
				i = end
				continue
			}
		}
		nameStart := i + 1
		nameEnd, escapes := scanString(text, nameStart)
		i = skipSpace(text, min(nameEnd+1, len(text)))
		if i == len(text) || text[i] != ':' {
			s.Broken = true
			continue
		}
		s.Broken = s.Broken || escapes == badEscapes
		i = skipSpace(text, i+1)
		s.Name = text[nameStart:nameEnd]
		s.nameEscaped = escapes != noEscapes
		s.readValue(i)
		return true
	}
}

func (s *JSON) readValue(i int) {
	text := s.text
	s.start = i
	s.Depth = s.open
	switch c := ascii.At(text, i); {
	case c == '"':
		end, escapes := scanString(text, i+1)
		s.Broken = s.Broken || escapes == badEscapes
		s.Value = Value{Kind: String, raw: text[i+1 : end]}
		if escapes != noEscapes {
			s.Value.escaping = backslashes
		}
		s.pos = min(end+1, len(text))
	case (c == '{' || c == '[') && s.open < MaxDepth:
		word, bit := &s.arrays[s.open/64], uint64(1)<<(s.open%64)
		*word &^= bit
		if c == '[' {
			*word |= bit
		}
		s.open++
		s.afterValue = false
		s.Value = Value{Kind: Nested}
		s.pos = i + 1
	case c == '{' || c == '[':
		s.tooDeep = true
		s.pos = skipNested(text, i)
		s.Value = Value{Kind: Bare, raw: text[i:s.pos]}
	default:
		s.pos = scanLiteral(text, i)
		if s.pos == broken {
			s.Broken = true
			s.pos = skipFault(text, i)
		}
		s.Value = Value{Kind: Bare, raw: text[i:s.pos]}
	}
}

// skipNested returns the index after an object or an array. It only counts the brackets.
func skipNested(text []byte, i int) int {
	for open := 0; i < len(text); i++ {
		switch text[i] {
		case '"':
			i, _ = scanString(text, i+1)
		case '{', '[':
			open++
		case '}', ']':
			open--
			if open == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// skipFault returns the index after some bytes that are no value.
func skipFault(text []byte, i int) int {
	if c := ascii.At(text, i); c == '{' || c == '[' || c == ',' {
		i++
	}
	return i + ascii.Count(text[i:], func(c byte) bool { return strings.IndexByte(`",{}[]`, c) < 0 })
}
