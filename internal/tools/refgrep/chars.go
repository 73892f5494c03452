package refgrep

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A text is a string split into characters. A byte that is not valid UTF-8 is
// the negative of its value, so that it equals only itself.
type text struct {
	chars   []rune
	offsets []int // of each character in the string, and of the string's end
}

func decode(s string, isUTF8 bool) text {
	var t text
	for at := 0; at < len(s); {
		char := rune(s[at])
		size := 1
		if isUTF8 {
			char, size = utf8.DecodeRuneInString(s[at:])
		}
		if char == utf8.RuneError && size == 1 {
			char = -rune(s[at])
		}
		t.chars = append(t.chars, char)
		t.offsets = append(t.offsets, at)
		at += size
	}
	t.offsets = append(t.offsets, len(s))
	return t
}

// A charSet reports whether it has a character.
type charSet func(rune) bool

func oneOf(chars string) charSet {
	return func(c rune) bool { return c >= 0 && strings.ContainsRune(chars, c) }
}

func between(low, high rune) charSet {
	return func(c rune) bool { return low <= c && c <= high }
}

func union(sets ...charSet) charSet {
	return func(c rune) bool {
		return slices.ContainsFunc(sets, func(set charSet) bool { return set(c) })
	}
}

// complement has no invalid bytes, as they are not characters.
func complement(set charSet) charSet {
	return func(c rune) bool { return c >= 0 && !set(c) }
}

func isAlnum(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }

func isGraph(c rune) bool { return unicode.IsGraphic(c) && !unicode.IsSpace(c) }

var classes = map[string]charSet{
	"alnum":  isAlnum,
	"alpha":  unicode.IsLetter,
	"blank":  oneOf(" \t"),
	"cntrl":  unicode.IsControl,
	"digit":  between('0', '9'),
	"graph":  isGraph,
	"lower":  unicode.IsLower,
	"print":  unicode.IsGraphic,
	"punct":  func(c rune) bool { return isGraph(c) && !isAlnum(c) },
	"space":  oneOf(" \t\n\v\f\r"),
	"upper":  unicode.IsUpper,
	"xdigit": oneOf("0123456789abcdefABCDEF"),
}

// A dialect is a syntax in a locale.
type dialect struct {
	syntax byte // the letter of its flag: G, E, F or P
	isUTF8 bool
}

// class returns a POSIX class. It is ASCII in the C locale and under -P.
func (d dialect) class(name string) charSet {
	set := classes[name]
	asciiOnly := !d.isUTF8 || d.syntax == 'P'
	return func(c rune) bool { return c >= 0 && (c < utf8.RuneSelf || !asciiOnly) && set(c) }
}

func (d dialect) word() charSet { return union(d.class("alnum"), oneOf("_")) }

// ignoringCase adds to a set the other cases of its characters.
func (d dialect) ignoringCase(set charSet) charSet {
	return func(c rune) bool {
		for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
			if set(other) && d.sameLetter(c, other) {
				return true
			}
		}
		return set(c)
	}
}

// sameLetter takes two characters that Unicode's case folding equates.
func (d dialect) sameLetter(a, b rune) bool {
	if !d.isUTF8 {
		return max(a, b) < utf8.RuneSelf
	}
	return d.syntax == 'P' || unicode.ToUpper(a) == unicode.ToUpper(b)
}
