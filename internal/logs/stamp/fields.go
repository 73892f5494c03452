package stamp

import "bytes"

// maxDepth is how deep a field of JSON may be nested.
const maxDepth = 16

// A fieldScanner goes through the fields of a line of JSON or logfmt. It does not check the
// syntax, and the line may be cut short.
type fieldScanner struct {
	rest  []byte
	json  bool
	path  [maxDepth][]byte // the names of the field and of those around it; nil for an array
	depth int              // how many of them count
	value []byte           // the line from the field's value on, without its opening quote
}

func scanFields(line []byte) fieldScanner {
	line = cutPriority(line)
	return fieldScanner{rest: line, json: byteAt(line, 0) == '{'}
}

// cutPriority removes syslog's priority, such as <13>, from the start of a line.
func cutPriority(line []byte) []byte {
	if byteAt(line, 0) == '<' && byteAt(line, 1+countDigits(line[1:])) == '>' {
		_, line, _ = bytes.Cut(line, []byte{'>'})
	}
	return line
}

func (s *fieldScanner) next() bool {
	if s.json {
		return s.nextOfJSON()
	}
	return s.nextOfLogfmt()
}

func (s *fieldScanner) name() []byte { return s.path[s.depth-1] }

// parent returns the name of the field that this one is in, or nothing.
func (s *fieldScanner) parent() []byte {
	if s.depth < 2 {
		return nil
	}
	return s.path[s.depth-2]
}

// isAt reports whether the names, joined by dots, are the given path.
func (s *fieldScanner) isAt(path string) bool {
	for i, name := range s.path[:s.depth] {
		if name == nil {
			continue
		}
		if len(path) < len(name) || path[:len(name)] != string(name) {
			return false
		}
		path = path[len(name):]
		if i < s.depth-1 {
			if path == "" || path[0] != '.' {
				return false
			}
			path = path[1:]
		}
	}
	return path == ""
}

func (s *fieldScanner) nextOfJSON() bool {
	for len(s.rest) > 0 {
		c := s.rest[0]
		s.rest = s.rest[1:]
		switch c {
		case '{', '[':
			if s.depth < maxDepth {
				s.path[s.depth] = nil
			}
			s.depth++
		case '}', ']':
			s.depth--
			if s.depth == 0 {
				return false
			}
		case '"':
			var name []byte
			name, s.rest = cutQuoted(s.rest)
			if after := trimBlanks(s.rest); byteAt(after, 0) == ':' && s.depth <= maxDepth {
				s.path[s.depth-1] = name
				s.value = trimQuote(trimBlanks(after[1:]))
				return true
			}
		}
	}
	return false
}

// nextOfLogfmt stops at the first word that is not name=value, unless that is the time of day after
// a date without quotes.
func (s *fieldScanner) nextOfLogfmt() bool {
	if s.depth > 0 {
		dated := startsWithDate(s.rest)
		s.skipWord()
		if _, isClock := clockAt(s.rest, 0); dated && isClock {
			s.skipWord()
		}
	}
	end := countWhile(s.rest, isLogfmtName)
	if end == 0 || byteAt(s.rest, end) != '=' {
		return false
	}
	s.depth = 1
	s.path[0] = s.rest[:end]
	s.rest = s.rest[end+1:]
	s.value = trimQuote(s.rest)
	return true
}

func (s *fieldScanner) skipWord() {
	if byteAt(s.rest, 0) == '"' {
		_, s.rest = cutQuoted(s.rest[1:])
	}
	s.rest = trimBlanks(s.rest[countWhile(s.rest, func(c byte) bool { return !isBlank(c) }):])
}

func isLogfmtName(c byte) bool { return c != '=' && c != '"' && !isBlank(c) }

func isKeyByte(c byte) bool { return isAlnum(c) || c == '_' || c == '.' || c == '@' || c == '-' }

// cutQuoted splits text at the quote that ends it.
func cutQuoted(text []byte) (inside, rest []byte) {
	for from := 0; ; {
		end := bytes.IndexByte(text[from:], '"')
		if end < 0 {
			return text, nil
		}
		end += from
		if escapes := end - len(bytes.TrimRight(text[:end], `\`)); escapes%2 == 0 {
			return text[:end], text[end+1:]
		}
		from = end + 1
	}
}

func trimQuote(text []byte) []byte {
	if c := byteAt(text, 0); c == '"' || c == '\'' {
		return text[1:]
	}
	return text
}
