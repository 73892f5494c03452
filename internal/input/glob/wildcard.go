package glob

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A caseRule says how a pattern treats the case of ASCII letters.
type caseRule uint8

const (
	exactCase caseRule = iota
	gitCase            // ignore it as git does
	anyCase            // let each letter match both ways
)

func gitCaseIf(ignoreCase bool) caseRule {
	if ignoreCase {
		return gitCase
	}
	return exactCase
}

// translate rewrites a pattern in git's dialect, whose characters are bytes, as one for [Match]
// for each part of a path. It reports false if the pattern can match nothing.
//
// Where git ignores case, it puts the name in lower case, and so the pattern's plain letters. A
// capital that is quoted or listed in a bracket then matches nothing.
func translate(pattern string, cases caseRule) (parts []string, ok bool) {
	var part []byte
	if cases == anyCase {
		pattern = lowerASCII(pattern)
	}
	for pattern != "" {
		c := pattern[0]
		pattern = pattern[1:]
		switch {
		case c == '\\' && pattern == "":
			return nil, false
		case c == '\\' && (pattern[0] == '/' || cases == anyCase && isLower(pattern[0])):
		case c == '\\':
			part = appendQuoted(part, pattern[0])
			pattern = pattern[1:]
		case c == '/':
			parts = append(parts, string(part))
			part = nil
		case c == '[':
			var set *byteSet
			set, pattern = cutBracket(pattern, cases != exactCase)
			if set == nil || !slices.Contains(set[:], true) {
				return nil, false
			}
			if cases == anyCase {
				copy(set['A':'Z'+1], set['a':])
			}
			part = set.appendBracket(part)
		case cases == anyCase && isLower(c):
			part = append(part, '[', c, c-'a'+'A', ']')
		case cases == gitCase:
			part = utf8.AppendRune(part, rune(lower(c)))
		default:
			part = utf8.AppendRune(part, rune(c))
		}
	}
	return append(parts, string(part)), true
}

func appendQuoted(pattern []byte, c byte) []byte {
	return utf8.AppendRune(append(pattern, '\\'), rune(c))
}

func isUpper(c byte) bool { return c >= 'A' && c <= 'Z' }

func isLower(c byte) bool { return c >= 'a' && c <= 'z' }

func lower(c byte) byte {
	if isUpper(c) {
		return c - 'A' + 'a'
	}
	return c
}

// lowerASCII leaves other bytes alone, whatever they spell.
func lowerASCII(s string) string {
	lowered := []byte(s)
	for i, c := range lowered {
		lowered[i] = lower(c)
	}
	return string(lowered)
}

type byteSet [256]bool

// add adds the bytes for which has holds, and if case is ignored, the capitals among them in lower case.
func (s *byteSet) add(ignoreCase bool, has func(c byte) bool) {
	for i := range s {
		if c := byte(i); has(c) {
			s[c] = true
			s[lower(c)] = s[lower(c)] || ignoreCase
		}
	}
}

func (s *byteSet) appendBracket(pattern []byte) []byte {
	pattern = append(pattern, '[')
	for c := 0; c < len(s); c++ {
		if !s[c] {
			continue
		}
		pattern = append(appendQuoted(pattern, byte(c)), '-')
		for c+1 < len(s) && s[c+1] {
			c++
		}
		pattern = appendQuoted(pattern, byte(c))
	}
	return append(pattern, ']')
}

// cutBracket reads what follows a [. It returns no set if that is not well formed.
func cutBracket(s string, ignoreCase bool) (set *byteSet, rest string) {
	set = new(byteSet)
	negated := strings.IndexAny(s, "!^") == 0
	if negated {
		s = s[1:]
	}
	for first := true; s != "" && (first || s[0] != ']'); first = false {
		s = set.addItem(s, ignoreCase)
	}
	if s == "" {
		return nil, ""
	}
	for c := range set {
		set[c] = set[c] != negated
	}
	return set, s[1:]
}

// addItem adds a byte, a range or a class. It returns the rest, or nothing after a fault.
func (s *byteSet) addItem(items string, ignoreCase bool) (rest string) {
	if inside, ok := strings.CutPrefix(items, "[:"); ok {
		name, rest, _ := strings.Cut(inside, "]")
		if class, isClass := strings.CutSuffix(name, ":"); isClass {
			if !slices.Contains(classNames, class) {
				return ""
			}
			s.add(ignoreCase, func(c byte) bool { return c < utf8.RuneSelf && inClass(class, rune(c)) })
			return rest
		}
	}
	lo, rest := cutQuotedByte(items)
	s[lo] = true
	if len(rest) > 1 && rest[0] == '-' && rest[1] != ']' {
		var hi byte
		hi, rest = cutQuotedByte(rest[1:])
		s.add(ignoreCase, func(c byte) bool { return lo <= c && c <= hi })
	}
	return rest
}

func cutQuotedByte(s string) (c byte, rest string) {
	if len(s) > 1 && s[0] == '\\' {
		s = s[1:]
	}
	return s[0], s[1:]
}

// MatchPath reports whether a pattern in git's dialect matches all of a path. A part that is
// ** matches any number of parts, and at the end at least one.
func MatchPath(pattern, path string, ignoreCase bool) bool {
	parts, ok := translate(pattern, gitCaseIf(ignoreCase))
	if ok && parts[len(parts)-1] == anyDirs {
		parts = append(parts, "*")
	}
	rules := Rules{IgnoreCase: ignoreCase}
	return ok && rules.matchDirs(parts, PathOf(strings.Split(path, "/")))
}

// Quote returns a pattern that matches only the given text.
func Quote(text string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`).Replace(text)
}
