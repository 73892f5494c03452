package level

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

const (
	maxHeader = 320 // how far into a line its level may be
	maxPlain  = 2   // how many words before it may be those of a sentence
)

// A Header is what a line of text has before its message: a time, a level, and the names of a host, a
// thread and a logger.
type Header struct {
	Level   Level
	Message []byte // the rest of the line

	// Structure is the line from the first pair or object of JSON on, if only a header is before that. A
	// level there is the line's own, and no part of a message.
	Structure []byte
}

// ReadHeader takes a line without colours. It goes through the words until one is a level, or
// until they read as a sentence. The less a word stands out, the less may come before it:
//
//   - ERROR -        names, and two plain words
//     ERROR, [error]   names, and one plain word
//     error:           names
//     error            only a time, and no sentence may follow
//
// A name is a number, a word with digits or dots, or any word that brackets or marks set off.
func ReadHeader(line []byte) Header {
	s := headerScanner{line: line, header: Header{Message: line}}
	indent := ascii.Count(line, func(c byte) bool { return c == ' ' })
	isPadded := indent <= len("   ") || ascii.IsDigit(ascii.At(line, indent))
	if !isPadded || ascii.At(line, indent) == '\t' { // as in a stack trace
		return s.header
	}
	for s.nextWord() {
		if !s.takeWord() {
			break
		}
	}
	return s.header
}

type headerScanner struct {
	line   []byte
	header Header

	gap        []byte // the marks and blanks before the word
	start, end int    // of the word
	lastStart  int    // of the word before
	depth      int    // how many brackets are open

	words   int // how many have been passed
	numbers int // how many of the last of those are numbers
	plain   int // how many since the last tag might be words of a sentence

	capitalised bool // whether the last of those starts with a capital
	timed       bool // whether there has been a date or a time
	inTime      bool // whether the last word was a part of that
	named       bool // whether a name outside brackets has followed it
	tagged      bool // whether there has been a name and a colon, after which programs start their message
}

func isBracket(c byte) bool { return c == '[' || c == '(' || c == '<' }

// partsWords has the bytes between the words of a header.
var partsWords = [256]bool{
	' ': true, '\t': true, '\r': true, '\n': true, ':': true, '|': true, ',': true, ';': true,
	'[': true, ']': true, '(': true, ')': true, '<': true, '>': true,
}

// nextWord takes a run of dashes for a mark.
func (s *headerScanner) nextWord() bool {
	line := s.line
	i := s.end
	for ; i < len(line) && i < maxHeader; i++ {
		c := line[i]
		switch {
		case isBracket(c):
			s.depth++
		case c == ']' || c == ')' || c == '>':
			s.depth = max(s.depth-1, 0)
			if !s.named && (i+1 == len(line) || partsWords[line[i+1]]) {
				s.passed(i + 1)
			}
		case c == '|' && !s.tagged:
			s.passed(i + 1)
		case c == '-' || partsWords[c]:
		default:
			s.gap = line[s.end:i]
			s.lastStart = s.start
			s.start = i
			s.end = i + ascii.Count(line[i:min(len(line), 2*maxHeader)], func(c byte) bool { return !partsWords[c] })
			return true
		}
	}
	return false
}

// passed notes that the message of a line with a time starts no earlier than an index.
func (s *headerScanner) passed(i int) {
	if s.timed && s.depth == 0 && s.plain == 0 && s.header.Structure == nil {
		i += ascii.Count(s.line[i:], func(c byte) bool { return ascii.IsBlank(c) || c == ':' || c == ',' })
		s.header.Message = s.line[i:]
	}
}

// takeWord reports whether the header may go on.
func (s *headerScanner) takeWord() bool {
	word, rest := s.line[s.start:s.end], s.line[s.end:]
	if l, message := s.layout(); l != None {
		s.header.Level = l
		s.header.Message = message
		return false
	}
	if l := s.level(word, rest); l != None {
		s.header.Level = l
		s.header.Message = cutNames(rest, s.depth, len(word) == 1 && s.followsProcess())
		return false
	}
	goesOn := s.passWord(word, rest)
	s.words++
	return goesOn
}

func (s *headerScanner) layout() (l Level, message []byte) {
	switch text := s.line[s.start:]; {
	case s.plain > 1 || s.header.Structure != nil:
	case ascii.IsDigit(text[0]) && !s.inTime:
		return ofRedis(text)
	case ascii.IsUpper(text[0]) && ascii.IsDigit(ascii.At(text, 1)):
		return ofKlog(text)
	case ascii.IsUpper(text[0]) && (s.words == 0 || s.timed) && s.plain == 0:
		return ofLogcat(text)
	}
	return None, nil
}

// passWord takes a word that is no level, and reports whether the header may go on.
func (s *headerScanner) passWord(word, rest []byte) bool {
	afterTime := s.inTime
	s.inTime = false
	s.numbers++
	if ascii.Digits(word) < len(word) {
		s.numbers = 0
	}
	switch equals := bytes.IndexByte(word, '='); {
	case word[0] == '{' && (len(word) == 1 || word[1] == '"' || word[1] == '\''):
		s.noteStructure()
		return false
	case word[0] == '{' || word[len(word)-1] == '}': // such as Airflow's {dag.py:12}
		return s.timed
	case equals > 0 && s.depth == 0:
		s.noteStructure()
		s.tagged = true
		return !bytes.ContainsAny(word, `"'`)
	case word[0] == '"' || word[0] == '\'':
		return s.depth > 0
	case s.isTime(word, rest, afterTime):
		s.inTime = true
		if ascii.IsDigit(word[0]) && (!s.timed || s.plain == 0 && s.header.Structure == nil) { // whatever is before a time is a prefix
			s.timed = true
			s.tagged = false
			s.plain = 0
		}
		if !s.named {
			s.passed(s.end)
		}
		return true
	case s.depth > 0:
		return true
	}
	s.named = s.named || s.timed && !ascii.IsDigit(word[0])
	return s.passName(word, rest)
}

func (s *headerScanner) noteStructure() {
	if s.header.Structure == nil && s.plain == 0 {
		s.header.Structure = s.line[s.start:]
	}
}

func (s *headerScanner) isTime(word, rest []byte, afterTime bool) bool {
	switch {
	case !ascii.IsDigit(word[0]) && word[0] != '+':
		return isCalendarWord(word) || !s.timed && isLongCalendarWord(word) || afterTime && isZone(word)
	case afterTime && (!s.timed || len(s.gap) == 1 && !ascii.IsBlank(s.gap[0])): // the day, the minutes or a fraction
		return true
	case word[0] == '+':
		return afterTime
	}
	isClock := startsClock(s.line[s.end-min(len(word), 2):]) && bytes.Count(word, []byte{'.'}) < 3
	isUptime := s.words == 0 && (s.depth > 0 || s.start > 0) && bytes.IndexByte(word, '.') > 0
	isYear := afterTime && len(word) == len("2026") && ascii.HasPrefix(word, "20") && (s.depth > 0 || startsClock(ascii.TrimBlanks(rest)))
	return isClock || isUptime || isYear || isDate(word) && (!s.timed || afterTime && ascii.Digits(word) < len(word))
}

// passName takes a word outside brackets that is no part of a time.
func (s *headerScanner) passName(word, rest []byte) bool {
	if process := processSize(rest); ascii.HasAnyPrefix(rest[process:], ": ", ":\t") {
		return s.passTag(word, rest[process+1:], process > 0)
	}
	spelling := spellingOf(word)
	switch {
	case string(word) == "#":
		return false
	case s.plain == 0 && isSetOff(rest):
	case spelling == mixed && (s.timed || ascii.IsDigit(word[0]) || s.words == 0 && ascii.IsLetter(word[0])):
	case spelling == upper && len(word) > 1 && s.timed && !s.tagged:
	case s.words == 0 && isDate(bytes.TrimLeft(rest, ", [")):
	case s.tagged || isProse(word) && !s.timed:
		return false
	case isProse(word):
		s.plain += 2
	default:
		s.plain++
		s.capitalised = spelling != lower
	}
	return s.plain <= maxPlain && (s.timed || s.plain <= 1)
}

// processSize returns that of what syslog has between a program's name and the colon, such as (pam_unix)[7].
func processSize(text []byte) int {
	size := groupSize(text)
	return size + groupSize(text[size:])
}

// passTag takes a name that has a colon after it.
func (s *headerScanner) passTag(name, message []byte, hasProcess bool) bool {
	isHeading := spellingOf(name) == upper && !hasProcess // such as PostgreSQL's DETAIL
	if isException(name) || isHeading || s.tagged || s.plain > 1 {
		return false
	}
	if s.timed && (hasProcess || s.isSyslog()) {
		s.header.Message = ascii.TrimBlanks(message)
	}
	s.tagged = true
	s.plain = 0
	return true
}

// isSyslog reports whether the line starts as Mar  1 14:00:05 does.
func (s *headerScanner) isSyslog() bool {
	const clock = len("Mar  1 ")
	return len(s.line) > clock && isCalendarWord(s.line[:len("Mar")]) && startsClock(s.line[clock:])
}

// isSetOff reports whether more than a space follows a word, so that it is a column of its own.
func isSetOff(rest []byte) bool {
	switch ascii.At(rest, 0) {
	case '\t', '|', '[':
		return true
	case ' ':
		return ascii.HasAnyPrefix(rest[1:], " ", "\t", "|", "- ", "[", ":")
	case ':', ',', ';':
		return ascii.At(rest, 1) > ' '
	}
	return false
}
