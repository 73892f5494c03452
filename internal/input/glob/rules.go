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
	// a name that ends with it too. These lists hold indexes in rules.
	byLastByte map[byte][]int
	others     []int
}

type rule struct {
	dirs     []string // patterns for the directories before the name; "**" is any number of them
	name     string
	prefix   string // the plain start of name
	needle   string // its longest plain part, which is much quicker to look for than the whole
	negated  bool
	onlyDirs bool
}

const (
	anyDirs = "**"
	special = `*?[]\`
)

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
	added.name = parts[len(parts)-1]
	added.prefix = added.name[:strings.IndexAny(added.name+"*", special)]
	added.needle = longestLiteral(added.name)

	if last := added.name[len(added.name)-1]; strings.IndexByte(special, last) >= 0 {
		r.others = append(r.others, len(r.rules))
	} else {
		if r.byLastByte == nil {
			r.byLastByte = make(map[byte][]int)
		}
		r.byLastByte[last] = append(r.byLastByte[last], len(r.rules))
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

// longestLiteral returns the longest part of pattern without wildcards. It looks no
// further than the first bracket or backslash.
func longestLiteral(pattern string) (longest string) {
	pattern = pattern[:strings.IndexAny(pattern+"[", `[\`)]
	for part := range strings.FieldsFuncSeq(pattern, func(r rune) bool { return r == '*' || r == '?' }) {
		if len(part) > len(longest) {
			longest = part
		}
	}
	return longest
}

// Empty reports whether there are no rules.
func (r *Rules) Empty() bool { return len(r.rules) == 0 }

// Match returns the verdict on a name in the directory with the given path.
func (r *Rules) Match(dirs []string, name string, isDir bool) Verdict {
	if name == "" || r.Empty() {
		return Unmatched
	}
	name = r.spell(name)
	best := -1
	for _, candidates := range [][]int{r.byLastByte[name[len(name)-1]], r.others} {
		for _, i := range slices.Backward(candidates) {
			if i < best {
				break
			}
			c := &r.rules[i]
			if (isDir || !c.onlyDirs) && strings.HasPrefix(name, c.prefix) && strings.Contains(name, c.needle) &&
				r.matchDirs(c.dirs, dirs) && Match(c.name, name) {
				best = i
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

// matchDirs is [Match] with directories for characters, and ** for *.
func (r *Rules) matchDirs(patterns, dirs []string) bool {
	var (
		starred              bool
		afterStar, unclaimed []string
	)
	for len(dirs) > 0 {
		switch {
		case len(patterns) == 1 && patterns[0] == anyDirs:
			return true
		case len(patterns) > 0 && patterns[0] == anyDirs:
			starred = true
			patterns = patterns[1:]
			afterStar = patterns
			unclaimed = dirs
		case len(patterns) > 0 && Match(patterns[0], r.spell(dirs[0])):
			patterns = patterns[1:]
			dirs = dirs[1:]
		case starred:
			unclaimed = unclaimed[1:]
			patterns = afterStar
			dirs = unclaimed
		default:
			return false
		}
	}
	return !slices.ContainsFunc(patterns, func(pattern string) bool { return pattern != anyDirs })
}
