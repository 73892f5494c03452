// Package glob matches names against shell patterns, as fnmatch does with no flags.
//
// Unlike path.Match it lets * match a slash, knows [!…] and [[:alpha:]], and has
// no bad patterns: what is not well formed stands for itself.
package glob

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Match reports whether pattern matches all of name.
func Match(pattern, name string) bool {
	// After a mismatch, only the latest * needs to take more: whatever an
	// earlier one could take, this one can too.
	var (
		starred              bool
		afterStar, unclaimed string
	)
	for name != "" {
		if rest, ok := strings.CutPrefix(pattern, "*"); ok {
			starred = true
			pattern = rest
			afterStar = rest
			unclaimed = name
			continue
		}
		r, nameRest := next(name)
		if rest, ok := matchOne(pattern, r); ok {
			pattern = rest
			name = nameRest
			continue
		}
		if !starred {
			return false
		}
		_, unclaimed = next(unclaimed)
		pattern = afterStar
		name = unclaimed
	}
	return strings.Trim(pattern, "*") == ""
}

// next cuts off the first character. A byte that is not UTF-8 equals only itself.
func next(s string) (r rune, rest string) {
	r, size := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && size == 1 {
		r = unicode.MaxRune + rune(s[0])
	}
	return r, s[size:]
}

// nextQuoted is next, where a backslash quotes the character after it.
func nextQuoted(s string) (r rune, rest string) {
	if len(s) > 1 && s[0] == '\\' {
		s = s[1:]
	}
	return next(s)
}

// matchOne matches r against the first item of pattern, and returns what follows that.
func matchOne(pattern string, r rune) (rest string, ok bool) {
	switch {
	case pattern == "":
		return "", false
	case pattern[0] == '?':
		return pattern[1:], true
	case pattern[0] == '[':
		if rest, ok, closed := matchBracket(pattern[1:], r); closed {
			return rest, ok
		}
	}
	want, rest := nextQuoted(pattern)
	return rest, r == want
}

func matchBracket(s string, r rune) (rest string, ok, closed bool) {
	negated := strings.IndexAny(s, "!^") == 0
	if negated {
		s = s[1:]
	}
	for first := true; s != ""; first = false {
		if s[0] == ']' && !first {
			return s[1:], ok != negated, true
		}
		if inside, isClass := strings.CutPrefix(s, "[:"); isClass {
			if class, after, found := strings.Cut(inside, ":]"); found {
				ok = ok || inClass(class, r)
				s = after
				continue
			}
		}
		var lo rune
		lo, s = nextQuoted(s)
		hi := lo
		if len(s) > 1 && s[0] == '-' && s[1] != ']' {
			hi, s = nextQuoted(s[1:])
		}
		ok = ok || lo <= r && r <= hi
	}
	return "", false, false
}

var classNames = []string{"alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space", "upper", "xdigit"}

func inClass(class string, r rune) bool {
	digit := '0' <= r && r <= '9'
	switch class {
	case "alnum":
		return digit || unicode.IsLetter(r)
	case "alpha":
		return unicode.IsLetter(r)
	case "blank":
		return r == ' ' || r == '\t'
	case "cntrl":
		return unicode.IsControl(r)
	case "digit":
		return digit
	case "graph":
		return unicode.IsPrint(r) && r != ' '
	case "lower":
		return unicode.IsLower(r)
	case "print":
		return unicode.IsPrint(r)
	case "punct":
		return unicode.IsPunct(r) || unicode.IsSymbol(r)
	case "space":
		return unicode.IsSpace(r)
	case "upper":
		return unicode.IsUpper(r)
	case "xdigit":
		return unicode.Is(unicode.ASCII_Hex_Digit, r)
	}
	return false
}
