package stamp

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// maxDepth is how deep a field of JSON may be nested.
const maxDepth = 16

// A fieldScanner goes through the fields of a line of JSON or logfmt. The line may be broken, or cut short.
type fieldScanner struct {
	isJSON bool
	json   fields.JSON
	logfmt fields.Logfmt

	afterWords bool // whether a word that is no field of logfmt has been passed

	name     []byte
	topLevel []byte // the name of the field at depth 1 that this one is in, or is
	depth    int
	value    []byte // the line from the field's value on, without its opening quote
}

func scanFields(line []byte) fieldScanner {
	line = cutPriority(line)
	if ascii.At(line, 0) == '{' {
		return fieldScanner{isJSON: true, json: fields.ScanJSON(line)}
	}
	return fieldScanner{logfmt: fields.ScanLogfmt(line)}
}

// cutPriority removes syslog's priority, such as <13>, from the start of a line.
func cutPriority(line []byte) []byte {
	if ascii.At(line, 0) == '<' && ascii.At(line, 1+ascii.Digits(line[1:])) == '>' {
		_, line, _ = bytes.Cut(line, []byte{'>'})
	}
	return line
}

func (s *fieldScanner) next() bool {
	if !s.isJSON {
		return s.nextOfLogfmt()
	}
	for s.json.NextNamed() {
		s.name = s.json.Name
		s.depth = s.json.Depth
		s.value = trimQuote(s.json.Rest())
		if s.depth == 1 {
			s.topLevel = s.name
		}
		if s.depth <= maxDepth {
			return true
		}
	}
	return false
}

// nextOfLogfmt notes the first word that is not name=value, unless that is the time of day after
// a date without quotes.
func (s *fieldScanner) nextOfLogfmt() bool {
	if !s.logfmt.Next() {
		return false
	}
	if words := s.logfmt.Skipped; len(words) > 0 {
		if _, isClock := clockAt(words, 0); !isClock || !startsWithDate(s.value) || len(ascii.TrimBlanks(words[len(ascii.FirstWord(words)):])) > 0 {
			s.afterWords = true
		}
	}
	s.name = s.logfmt.Name
	s.depth = 1
	s.value = trimQuote(s.logfmt.Rest())
	return len(s.name) > 0
}

func isLogfmtName(c byte) bool { return c != '=' && c != '"' && !ascii.IsBlank(c) }

func trimQuote(text []byte) []byte {
	if c := ascii.At(text, 0); c == '"' || c == '\'' {
		return text[1:]
	}
	return text
}
