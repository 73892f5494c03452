package glob

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Rules is a list of patterns for paths, in the syntax of .gitignore. The last that
// matches a path decides.
type Rules struct {
	// IgnoreCase is git's core.ignoreCase. It must be set before a pattern is added.
	IgnoreCase bool

	rules []rule

	// Most rules end with a plain byte, such as the o of *.o, and can only match
	// a name that ends with it too.
	byLastByte *[lastByteGroups][]candidate
	others     []candidate
}

// lastByteGroups is such that the group of a name does not depend on how [Rules.spell] writes it.
const lastByteGroups = 32

type rule struct {
	dirs     []string // patterns for the directories before the name; "**" is any number of them
	name     Pattern
	negated  bool
	onlyDirs bool
}

// A candidate is a rule, with what is enough to pass over it for most names.
type candidate struct {
	pairs pairSet
	index int
}

const anyDirs = "**"

// A Verdict is what rules say of a path.
type Verdict uint8

// The verdicts.
const (
	Unmatched Verdict = iota
	Matched
	Negated // the rule that matched starts with !
)

// AddFile adds the lines of a .gitignore file.
func (r *Rules) AddFile(content string) {
	for line := range strings.Lines(strings.TrimPrefix(content, "\ufeff")) {
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		if trimmed := strings.TrimRight(line, " "); trimmed != line && endsWithEscape(trimmed) {
			line = trimmed + " "
		} else {
			line = trimmed
		}
		if !strings.HasPrefix(line, "#") {
			r.Add(line)
		}
	}
}

// endsWithEscape reports whether s ends with a backslash that is not itself quoted.
func endsWithEscape(s string) bool { return (len(s)-len(strings.TrimRight(s, `\`)))%2 == 1 }

// Add adds one pattern. Like git, it ignores one that is not well formed, and then
// reports false.
func (r *Rules) Add(pattern string) (ok bool) { return r.add(pattern, gitCaseIf(r.IgnoreCase)) }

// AddInAnyCase is Add for a pattern whose ASCII letters match in either case.
func (r *Rules) AddInAnyCase(pattern string) (ok bool) { return r.add(pattern, anyCase) }

func (r *Rules) add(pattern string, cases caseRule) (ok bool) {
	var added rule
	pattern, added.negated = strings.CutPrefix(pattern, "!")
	pattern, added.onlyDirs = strings.CutSuffix(pattern, "/")
	if !strings.Contains(pattern, "/") {
		pattern = anyDirs + "/" + pattern
	}
	parts, ok := translate(strings.TrimPrefix(pattern, "/"), cases)
	if !ok || slices.Contains(parts, "") {
		return false
	}
	for i, part := range parts {
		if len(part) > 1 && strings.Trim(part, "*") == "" {
			parts[i] = anyDirs
		}
	}
	if parts[len(parts)-1] == anyDirs { // all that is inside
		parts = append(parts, "*")
	}
	added.dirs = parts[:len(parts)-1]
	name := parts[len(parts)-1]
	added.name = Compile(name)

	c := candidate{pairs: requiredPairs(name), index: len(r.rules)}
	if last := name[len(name)-1]; strings.IndexByte(special, last) >= 0 {
		r.others = append(r.others, c)
	} else {
		if r.byLastByte == nil {
			r.byLastByte = new([lastByteGroups][]candidate)
		}
		r.byLastByte[last%lastByteGroups] = append(r.byLastByte[last%lastByteGroups], c)
	}
	r.rules = append(r.rules, added)
	return true
}

// spell returns a path as the patterns are matched against it.
func (r *Rules) spell(path string) string {
	if r.IgnoreCase {
		path = lowerASCII(path)
	}
	return bytewise(path)
}

// bytewise makes each byte of s a character, as git's ? and brackets take one byte.
func bytewise(s string) string {
	if !hasNonASCII(s) {
		return s
	}
	chars := make([]rune, len(s))
	for i := range chars {
		chars[i] = rune(s[i])
	}
	return string(chars)
}

func hasNonASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return true
		}
	}
	return false
}

// Empty reports whether there are no rules.
func (r *Rules) Empty() bool { return len(r.rules) == 0 }

// Match returns the verdict on a name in the directory with the given path.
func (r *Rules) Match(dirs Path, name string, isDir bool) Verdict {
	var sameEnd []candidate
	if r.byLastByte != nil && name != "" {
		sameEnd = r.byLastByte[name[len(name)-1]%lastByteGroups]
	}
	if name == "" || len(sameEnd)+len(r.others) == 0 {
		return Unmatched
	}
	name = r.spell(name)
	pairs, best := pairsOf(name), -1
	for _, candidates := range [...][]candidate{sameEnd, r.others} {
		for _, c := range slices.Backward(candidates) {
			if c.index < best {
				break
			}
			if c.pairs&^pairs == 0 && r.matches(&r.rules[c.index], dirs, name, isDir) {
				best = c.index
			}
		}
	}
	switch {
	case best < 0:
		return Unmatched
	case r.rules[best].negated:
		return Negated
	}
	return Matched
}

func (r *Rules) matches(rule *rule, dirs Path, name string, isDir bool) bool {
	return (isDir || !rule.onlyDirs) && rule.name.Match(name) && r.matchDirs(rule.dirs, dirs)
}

// matchDirs is [Match] with directories for characters, and ** for *. It works from the end.
func (r *Rules) matchDirs(patterns []string, dirs Path) bool {
	var (
		starred    bool
		beforeStar []string
		unclaimed  Path
	)
	for dirs.Len() > 0 {
		switch last := len(patterns) - 1; {
		case last == 0 && patterns[last] == anyDirs:
			return true
		case last > 0 && patterns[last] == anyDirs:
			starred = true
			patterns = patterns[:last]
			beforeStar = patterns
			unclaimed = dirs
		case last >= 0 && Match(patterns[last], r.spell(dirs.last.name)):
			patterns = patterns[:last]
			dirs = dirs.parent()
		case starred:
			unclaimed = unclaimed.parent()
			patterns = beforeStar
			dirs = unclaimed
		default:
			return false
		}
	}
	return !slices.ContainsFunc(patterns, func(pattern string) bool { return pattern != anyDirs })
}
