package record

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A textKind is what a program's line is, as a part of a record.
type textKind uint8

const (
	otherText    textKind = iota
	ownStamp              // it has a timestamp of its own, or is JSON
	tracePart             // it can only be a later line of something
	beforeTrace           // that too, and a trace that comes next belongs to the same record
	fileLine              // that too: it names a file in a trace of Python
	sourceLine            // that too, as Python indents it: the error's name comes after it
	paddedText            // it is a sourceLine after a fileLine, and otherwise a padded column
	errorName             // it is the first line of a trace, or the last of Python's
	possibleName          // it is the last line of Python's trace after a sourceLine, and otherwise any text
)

// mayStart reports whether such a line starts a record in a program that writes no timestamps.
func (k textKind) mayStart() bool {
	return k == otherText || k == paddedText || k == errorName || k == possibleName
}

// MayBeInTrace reports whether a program's line is blank, is indented, or is one of those that the stack traces of
// the usual languages do not indent. That may be the first line of one.
func MayBeInTrace(text []byte) bool {
	if ascii.IsBlank(ascii.At(text, 0)) || ascii.HasAnyPrefix(text, "panic: ", "Exception in thread ") {
		return true
	}
	kind := classifyText(text, true)
	if kind == errorName { // on macOS, many messages start with the name of a class
		name := ascii.FirstWord(text)
		return string(name) == "Traceback" || bytes.Contains(name, []byte("Error")) || bytes.Contains(name, []byte("Exception"))
	}
	return kind != otherText && kind != possibleName
}

// classifyText knows the stack traces of the usual languages. If the line may not be wrapped
// at all, it takes only the plainest signs.
func classifyText(text []byte, sure bool) textKind {
	// Most lines start with a word and a space.
	first := ascii.Count(text, ascii.IsLetter)
	if first > 0 && ascii.At(text, first) == ' ' {
		return classifySentence(text, string(text[:first]), sure)
	}
	indent, word := cutIndent(text)
	switch {
	case ascii.HasAnyPrefix(word, "--- End of ", "---> "): // .NET
		return tracePart
	case len(bytes.TrimRight(word, "\r")) == 0:
		return textIf(sure, beforeTrace)
	case indent >= 2 || indent == 1 && sure:
		return classifyIndented(word, indent, !ascii.HasPrefix(text, " "), sure)
	}
	if kind := classifyName(text); kind != otherText {
		return kind
	}
	return textIf(sure && (isFrame(text) || ascii.HasAnyPrefix(text, "}", "]", "[signal ")), tracePart)
}

// cutIndent counts a tab as eight spaces, also as JSON and syslog servers escape it.
func cutIndent(text []byte) (width int, rest []byte) {
	tabs := []string{"\t", `\t`, `\u0009`, "#011", "^I"}
	for {
		spaces := ascii.Count(text, func(c byte) bool { return c == ' ' })
		width += spaces
		text = text[spaces:]
		tab := slices.IndexFunc(tabs, func(tab string) bool { return ascii.HasPrefix(text, tab) })
		if tab < 0 {
			return width, text
		}
		width += 8
		text = text[len(tabs[tab]):]
	}
}

// classifyIndented takes the text after the indent, which may also be the padding of a column.
func classifyIndented(text []byte, indent int, tabbed, sure bool) textKind {
	word := text[:ascii.Count(text, ascii.IsLetter)]
	digits := ascii.Digits(text)
	switch {
	case ascii.HasAnyPrefix(text, "at ", "... ", "Suppressed: ", "Caused by: "), tabbed && (sure || text[0] == '/'):
		return tracePart
	case ascii.HasAnyPrefix(text, `File "`, `File \"`):
		return fileLine
	case text[0] == '^', text[0] == '~' && bytes.IndexByte(text, '^') > 0: // Python's marks under a line
		return sourceLine
	case level.IsName(word) && (indent < 4 || ascii.Count(word, ascii.IsUpper) == len(word)):
		return otherText
	case !sure, digits > 0 && ascii.At(text, digits) == ' ' && ascii.IsLetter(ascii.At(text, digits+1)):
		return paddedText
	case indent == 1:
		return tracePart
	}
	return sourceLine
}

func classifySentence(text []byte, word string, sure bool) textKind {
	switch word {
	case "Caused":
		return textIf(ascii.HasPrefix(text, "Caused by: "), tracePart)
	case "Traceback":
		return errorName
	case "During", "The":
		return textIf(ascii.HasAnyPrefix(text, "During handling of the above ", "The above exception "), beforeTrace)
	case "goroutine", "created", "Stack":
		return textIf(sure && ascii.HasAnyPrefix(text, "goroutine ", "created by ", "Stack trace:"), tracePart)
	}
	return otherText
}

func textIf(holds bool, kind textKind) textKind {
	if holds {
		return kind
	}
	return otherText
}

// classifyName looks for the name of a class, alone or before a colon.
func classifyName(text []byte) textKind {
	name := text[:ascii.Count(text, func(c byte) bool { return ascii.IsAlnum(c) || c == '.' || c == '_' || c == '$' || c == '<' || c == '>' })]
	if next := ascii.At(text, len(name)); len(name) == 0 || ascii.IsDigit(name[0]) || next != ':' && next != 0 && next != '\r' {
		return otherText
	}
	outer, _, _ := bytes.Cut(name, []byte{'$'}) // of Java's nested classes
	for _, ending := range []string{"Error", "Exception", "Throwable", "Exit", "Interrupt"} {
		if bytes.HasSuffix(name, []byte(ending)) || bytes.HasSuffix(outer, []byte(ending)) {
			return errorName
		}
	}
	dot := bytes.LastIndexByte(name[:len(name)-1], '.')
	if dot > 0 && ascii.IsLower(name[0]) && ascii.IsUpper(name[dot+1]) { // a class in a package
		return errorName
	}
	return textIf(dot > 0 || ascii.IsUpper(name[0]) && slices.ContainsFunc(name, ascii.IsLower) && !level.IsName(name), possibleName)
}

// isFrame reports whether text is a call in a trace of Go or PHP, which do not indent them.
func isFrame(text []byte) bool {
	if ascii.At(text, 0) == '#' {
		return ascii.IsDigit(ascii.At(text, 1))
	}
	name := text[:ascii.Count(text, func(c byte) bool { return ascii.IsAlnum(c) || strings.IndexByte("._/-", c) >= 0 })]
	return ascii.At(text, len(name)) == '(' && text[len(text)-1] == ')' && (bytes.IndexByte(name, '.') > 0 || string(name) == "panic")
}
