package function

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"
)

// tabWidth is the distance between tab stops.
const tabWidth = 8

const capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\f' }

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isNameByte(c byte) bool {
	lower := c | ('a' - 'A')
	return lower >= 'a' && lower <= 'z' || isDigit(c) || c == '_' || c == '$' || c >= utf8.RuneSelf
}

func trimBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	for len(text) > 0 && isBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// cutIndent returns the column in which a line's text starts, and that text without blanks at its end.
func cutIndent(text []byte) (column int, _ []byte) {
	for ; len(text) > 0 && (text[0] == ' ' || text[0] == '\t'); text = text[1:] {
		if text[0] == '\t' {
			column += tabWidth - 1 - column%tabWidth
		}
		column++
	}
	return column, trimBlanks(text)
}

// cutName returns the name or keyword that code starts with, which may be empty, and what follows the blanks after it.
func cutName(code []byte) (name, rest []byte) { return cutNameWith(code, "") }

// cutNameWith is cutName for names that may have further characters.
func cutNameWith(code []byte, further string) (name, rest []byte) {
	end := 0
	for end < len(code) && (isNameByte(code[end]) || strings.IndexByte(further, code[end]) >= 0) {
		end++
	}
	return code[:end], trimBlanks(code[end:])
}

// skipModifiers returns code from its first name on that is not one of those given, or that no other name follows.
func skipModifiers(code []byte, modifiers ...string) []byte {
	for {
		name, rest := cutName(code)
		if !startsWithName(rest) || !isOneOf(name, modifiers...) {
			return code
		}
		code = rest
	}
}

// skipBrackets returns what follows the brackets that code starts with. That is nothing if they do not end in it.
func skipBrackets(code []byte, opening, closing byte) []byte {
	depth := 0
	for i, c := range code {
		switch c {
		case opening:
			depth++
		case closing:
			depth--
		}
		if depth == 0 && i == 0 {
			return code
		}
		if depth == 0 {
			return trimBlanks(code[i+1:])
		}
	}
	return nil
}

func isOneOf(name []byte, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return word == string(name) })
}

// startsStatement reports whether a name is a keyword that may come before parentheses, as a function's name does.
func startsStatement(name []byte) bool {
	switch string(name) {
	case "if", "else", "for", "while", "do", "switch", "case", "try", "catch", "return", "throw", "new", "await", "yield", "with", "assert":
		return true
	}
	return false
}

// followsParameters reports whether a name is a keyword that comes between a function's parameters and its body.
func followsParameters(name []byte) bool {
	return isOneOf(name, "where", "throws", "noexcept", "requires")
}

func startsWithName(code []byte) bool { return len(code) > 0 && isNameByte(code[0]) }

func startsWithAny(code []byte, chars string) bool {
	return len(code) > 0 && strings.IndexByte(chars, code[0]) >= 0
}

func endsWithAny(code []byte, chars string) bool {
	return len(code) > 0 && strings.IndexByte(chars, code[len(code)-1]) >= 0
}

func hasPrefix(code []byte, prefix string) bool {
	return len(code) >= len(prefix) && string(code[:len(prefix)]) == prefix
}

func contains(code []byte, part string) bool { return bytes.Contains(code, []byte(part)) }
