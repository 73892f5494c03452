package level

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// cutNames takes the text after a level, in which some brackets may be open. It returns what follows
// any time, thread, logger and place in the source. With hasTag, a name and a colon are sure to come.
func cutNames(text []byte, depth int, hasTag bool) (message []byte) {
	if hasTag {
		if _, message, found := bytes.Cut(text, []byte(": ")); found {
			return message
		}
	}
	for ; depth > 0; depth-- {
		text = text[1+closingBracket(text):]
	}
	if ascii.At(text, 0) == ':' && ascii.At(text, 1) > ' ' { // Python's ERROR:root:message
		if logger := 1 + ascii.Count(text[1:], ascii.IsNameByte); ascii.At(text, logger) == ':' {
			return ascii.TrimBlanks(text[logger+1:])
		}
	}
	if rest, ok := bytes.CutPrefix(text, []byte(" -- ")); ok { // Ruby's, with the name of the program or none
		if program := ascii.FirstWord(rest); bytes.HasSuffix(program, []byte{':'}) {
			return ascii.TrimBlanks(rest[len(program):])
		}
	}
	tabbed := ascii.At(text, 0) == '\t'
	text = bytes.TrimLeft(text, ":,; \t")
	for start := len(text); start-len(text) < maxHeader; {
		size, last := nameSize(text[:min(len(text), maxHeader)], tabbed)
		if size == 0 || size == len(text) && !last {
			break
		}
		text = ascii.TrimBlanks(text[size:])
		if last {
			break
		}
	}
	return text
}

// nameSize returns that of the part of a header that text starts with, or 0, and whether the message must come next.
func nameSize(text []byte, tabbed bool) (size int, last bool) {
	if size := groupSize(text); size > 0 {
		after := ascii.At(text, size)
		isName := after == ':' || after == '[' || after <= ' '
		if !isName || text[0] == '(' && bytes.IndexByte(text[:size], ' ') >= 0 {
			return 0, false
		}
		return size, false
	}
	if ascii.At(text, 0) == '|' {
		return 1, false
	}
	word := text[:ascii.Count(text, func(c byte) bool { return c > ' ' })]
	if name, _, found := bytes.Cut(word, []byte{'|'}); found && isQualified(name) { // NLog's logger
		return len(name) + 1, true
	}
	rest := text[len(word):]
	after := ascii.TrimBlanks(rest)
	next := ascii.FirstWord(after)
	qualified := isQualified(word)
	switch {
	case len(word) == 0:
		return 0, false
	case isMark(word):
		return len(word), string(word) == ":" || string(word) == ">"
	case tabbed && ascii.At(rest, 0) == '\t':
		if ascii.At(after, 0) == '{' { // the word is zap's message, and its fields follow
			return 0, false
		}
		return len(word), false
	case isMark(next) && (qualified || string(next) != "-" || len(rest)-len(after) > 1 || ascii.Digits(word) == len(word)):
		return len(text) - len(after) + len(next), qualified && string(next) != "|"
	case qualified && word[len(word)-1] == ':' && !isException(word[:len(word)-1]):
		return len(word), true
	case (qualified || spellingOf(word) == upper && len(word) > len("POST")) && ascii.At(after, 0) == '[':
		return len(word), false
	case isDate(word) && ascii.Digits(word) < len(word), startsClock(word):
		return len(word), false
	}
	return 0, false
}

// closingBracket returns the index of the first that has no opening one, or -1.
func closingBracket(text []byte) int {
	for i := 0; i < min(len(text), maxHeader); i += max(groupSize(text[i:]), 1) {
		if c := text[i]; c == ']' || c == ')' || c == '>' {
			return i
		}
	}
	return -1
}

// groupSize returns that of the brackets or parentheses that text starts with, or 0.
func groupSize(text []byte) int {
	opening, closing := ascii.At(text, 0), byte(']')
	if opening == '(' {
		closing = ')'
	} else if opening != '[' {
		return 0
	}
	open := 0
	for i, c := range text[:min(len(text), maxHeader)] {
		switch c {
		case opening:
			open++
		case closing:
			open--
		}
		if open == 0 {
			return i + 1
		}
	}
	return 0
}

func isMark(word []byte) bool {
	switch string(word) {
	case "-", "--", "---", ":", "|", ">":
		return true
	}
	return false
}

// isQualified is for a name such as com.shop.Cart, shop::cart or cart/main.go:12.
func isQualified(word []byte) bool {
	name := bytes.TrimRight(word, ".:")
	return len(name) > 0 && (ascii.IsLetter(name[0]) || name[0] == '_') && bytes.ContainsAny(name, ".:") && !bytes.ContainsAny(name, `="'`) && !bytes.Contains(name, []byte("://"))
}
