package level

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// level returns the one that the word stands for where it is, or None.
func (s *headerScanner) level(word, rest []byte) Level {
	if ascii.IsDigit(word[0]) {
		return None
	}
	if !ascii.IsLetter(word[0]) || !ascii.IsAlnum(word[len(word)-1]) {
		word = bytes.Trim(bytes.TrimLeft(word, "="), "*!-")
	}
	if len(word) <= len("D1") {
		return s.letter(word, rest)
	}
	if bytes.IndexByte(word, '.') >= 0 || bytes.IndexByte(word, '/') >= 0 {
		return s.compound(word, rest)
	}
	l := OfName(word)
	name := word[:ascii.Count(word, ascii.IsLetter)]
	switch {
	case string(word) == "System" && ascii.HasPrefix(rest, "] [MY-"): // MySQL
		return Notice
	case l == None || !s.timed && ascii.HasAnyPrefix(rest, "(", " = ", " == "): // source code
		return None
	case len(name) < len(word) && isCommonWord(name):
		return None
	case (l == Alert || l == Trace) && spellingOf(name) != upper && startsWithCapitals(rest): // a logger of that name
		return None
	case s.depth > 0 && s.standsInBrackets(name, rest), s.depth == 0 && s.standsBare(l, name, rest):
		return l
	}
	return None
}

// startsWithCapitals reports whether the next word is a level in capitals.
func startsWithCapitals(text []byte) bool {
	text = bytes.TrimLeft(text, " \t-|:[]")
	return OfName(text[:ascii.Count(text, ascii.IsUpper)]) != None
}

func (s *headerScanner) standsInBrackets(name, rest []byte) bool {
	isUpper := spellingOf(name) == upper
	before := bytes.TrimRight(s.gap, " ")
	opens := len(before) > 0 && isBracket(before[len(before)-1])
	closes := strings.IndexByte("])>", ascii.At(ascii.TrimBlanks(rest), 0)) >= 0
	isArgument := opens && len(s.gap) == 1 && s.gap[0] != '[' && s.start > 1 // as in print(error)
	switch {
	case isArgument || s.depth > 1 || s.plain > 1:
		return false
	case isCommonWord(name):
		return opens && closes && (string(name) == "Note" || isUpper && s.timed && string(name) == "LOG")
	case isUpper:
		return opens || closes || s.timed
	case closes:
		return opens || s.inTime || bytes.HasSuffix(s.gap, []byte{':'})
	}
	return s.inTime || s.timed && ascii.HasPrefix(rest, " '") // VMware has the module in quotes
}

func (s *headerScanner) standsBare(l Level, name, rest []byte) bool {
	hasColon := ascii.At(rest, 0) == ':'
	spelling := spellingOf(name)
	switch {
	case s.followsWord("PHP"), s.words == 1 && s.followsWord("npm"):
		return true
	case string(name) == "fail": // .NET
		return hasColon && (s.start == 0 || s.inTime)
	case isCommonWord(name):
		isLevel := string(name) == "LOG" || string(name) == "CONFIG" || string(name) == "SUCCESS" && !hasColon
		return isLevel && (hasColon || s.timed && isSetOff(rest)) && s.standsInCapitals(rest)
	case spelling == upper:
		return s.standsInCapitals(rest)
	case spelling == mixed || s.plain > 0 || s.header.Structure != nil:
		return false
	case hasColon && (string(name) == "Error" || string(name) == "panic"): // the start of a stack trace
		return false
	case hasColon:
		return s.timed || s.start == 0 || spelling == lower && bytes.ContainsAny(s.gap, "|]")
	case !s.timed:
		return s.isBetweenMarks(rest) || s.start == 0 && ascii.At(rest, 0) == '\t'
	case isSetOff(rest):
		return s.inTime || s.numbers > 0 && !s.named || !s.afterSpace() && !s.tagged || s.isBetweenMarks(rest)
	}
	if spelling == capitalised {
		next := ascii.FirstWord(ascii.TrimBlanks(rest))
		return s.inTime && (l == Info || string(name) == "Warn" || ascii.IsUpper(ascii.At(next, 0)) && bytes.HasSuffix(next, []byte{':'}))
	}
	isHost := s.isSyslog() && !s.named
	return !s.tagged && !isHost && (s.inTime || !s.afterSpace()) && !startsSentence(l, name, rest)
}

// startsSentence is for "error opening a file", as against "error disk is full".
func startsSentence(l Level, name, rest []byte) bool {
	if l == Info || l == Debug || string(name) == "warn" {
		return false
	}
	next := ascii.TrimBlanks(rest)
	next = next[:ascii.Count(next, ascii.IsLower)]
	return isProse(next) || bytes.HasSuffix(next, []byte("ing")) || OfName(next) != None
}

// standsInCapitals is for a name such as ERROR outside brackets.
func (s *headerScanner) standsInCapitals(rest []byte) bool {
	isPadded := ascii.HasAnyPrefix(rest, "  ", ":  ", "\t")
	beforeLowerCase := ascii.At(rest, 0) == ' ' && ascii.IsLower(ascii.At(rest, 1))
	switch {
	case s.words == 0, isPadded && s.timed, s.isBetweenMarks(rest):
		return true
	case s.plain > 1:
		return false
	case !s.timed:
		return !s.afterSpace() && (!s.tagged || ascii.At(rest, 0) == ':') || s.plain == 0 && !s.tagged && (isSetOff(rest) || isDate(ascii.TrimBlanks(rest)))
	case s.plain == 1 && s.capitalised, s.followsWord("0"), s.plain == 1 && s.numbers > 0 && s.start-s.lastStart <= len("99 "): // as in 0 ERROR rows
		return !beforeLowerCase && len(rest) > 0
	}
	return true
}

// isBetweenMarks reports whether the word has a dash, a bar or a tab on both sides.
func (s *headerScanner) isBetweenMarks(rest []byte) bool {
	return bytes.ContainsAny(s.gap, "|-\t") && ascii.HasAnyPrefix(bytes.TrimLeft(rest, " "), "|", "- ", "\t")
}

// afterSpace reports whether one space is all that parts the word from the last.
func (s *headerScanner) afterSpace() bool { return len(s.gap) == 1 && s.gap[0] == ' ' }

func (s *headerScanner) followsWord(word string) bool {
	return s.afterSpace() && string(s.line[s.lastStart:s.start-1]) == word
}

// compound is for a level that is joined to a name: Monolog's app.ERROR:, BusyBox's daemon.err,
// Minecraft's [main/INFO], Celery's ERROR/MainProcess] and Icinga's warning/ApiListener:.
func (s *headerScanner) compound(word, rest []byte) Level {
	cut := bytes.LastIndexAny(word, "./")
	first, last := word[:cut], word[cut+1:]
	switch after := ascii.At(rest, 0); {
	case s.plain > 1:
	case word[cut] == '.' && after == ':' && spellingOf(last) == upper:
		if s.plain == 0 && !isCommonWord(last) && (s.timed || s.words == 0 && spellingOf(first) == lower) {
			return OfName(last)
		}
	case !s.timed:
	case word[cut] == '/' && after == ']' && spellingOf(last) == upper:
		return OfName(last)
	case word[cut] == '.' && (s.depth == 0 && !s.tagged || after == ']' || after == '>'):
		return ofFacility(word)
	case word[cut] == '/' && s.inTime && (after == ']' || after == ':') && !isCommonWord(first):
		return OfName(first)
	}
	return None
}

// letter is for the level of Android, MongoDB, Tornado, CUPS, Telegraf and others.
func (s *headerScanner) letter(word, rest []byte) Level {
	l := OfLetter(word)
	if len(word) == 1 && s.followsProcess() && ascii.At(rest, 0) == ' ' {
		return ofPriority(word[0])
	}
	if l == None || s.header.Structure != nil || s.plain > 0 || !s.letterStands(rest) {
		return None
	}
	return l
}

// followsProcess reports whether the last words are a time, and the numbers of a process and a thread.
func (s *headerScanner) followsProcess() bool {
	return s.timed && s.numbers >= 2 && s.depth == 0 && s.plain <= 1 && !s.inTime && !s.tagged
}

func (s *headerScanner) letterStands(rest []byte) bool {
	after := bytes.TrimLeft(rest, " []")
	switch {
	case s.words == 0:
		return (s.depth > 0 || ascii.HasPrefix(rest, " [")) && (isDate(after) || startsClock(after))
	case !s.timed || s.tagged:
		return false
	case s.depth > 0:
		return s.depth == 1 && bytes.HasSuffix(s.gap, []byte{'['}) && ascii.At(rest, 0) == ']'
	case ascii.At(rest, 0) != ' ':
		return false
	}
	startsSentence := spellingOf(ascii.FirstWord(after[:min(len(after), maxHeader)])) == lower
	return s.line[s.end-1] == '!' || isSetOff(rest) || s.inTime && !startsSentence
}
