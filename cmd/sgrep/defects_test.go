package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// gnuDefect names the fault of GNU grep 3.8 that a case shows, if it is one of
// those in docs/differences.md, which sgrep does not copy. The case has been
// shrunk, so each flag and character that it still has plays a part.
func (c *grepCase) gnuDefect(t *testing.T, dir string) string {
	t.Helper()
	has := func(flags ...string) bool {
		return slices.ContainsFunc(c.flags, func(flag string) bool { return slices.Contains(flags, flag) })
	}
	input, pattern := strings.Join(c.inputs, "\n"), strings.Join(c.patterns, "\n")
	written := func(expr string) bool { return regexp.MustCompile(expr).MatchString(pattern) }
	posix, spans := c.syntax == "-G" || c.syntax == "-E", has("-o", "--color=always")

	switch {
	case c.locale != "C" && !utf8.ValidString(input) && (has("-A1", "-B2", "-C1", "-2") || has("-A0") && has("-v")):
		return "context around a withheld line"
	case (c.syntax == "-E" || c.syntax == "-P") && has("-w", "-x") && c.closesNoGroup():
		return "a ) that closes no group, under -w or -x"
	case c.syntax == "-P":
		return c.pcreDefect(t, dir)
	case has("-w") && has("-x") && spans:
		return "-w with -x takes in the newline"
	case len(c.patterns) > 1 && written(`(^|[^\\])(\\\\)*\\$`) && c.syntax != "-F":
		return "a trailing backslash among plain strings"
	case has("-i") && written(`[][\\^_]-[a-z]`) && strings.Contains(c.run(t, dir, "grep").stderr, "Invalid range end"):
		return "-i moves the ends of a range"
	case has("-w") && c.matchesEmptyLine(t, dir):
		return "-w and the empty match"
	case posix && has("-w") && spans && written(`[*+?{|]`):
		return "-w passes over a shorter match"
	case posix && written(`\)\\?[*+?{]`) && written(`\\[1-9]`):
		return "a back-reference beside a repeated group"
	case posix && written(`\(.*(\\[<>bB]|\^|\$).*\)\\?[*+?{]`):
		return "an anchor inside a repeated group"
	case posix && written(`(^|[\n(|^$]|\\[<>bB])\\?[*+?{]`):
		return "a repeat of nothing or of an anchor"
	}
	return ""
}

// closesNoGroup reports whether a pattern has more ) than (, outside brackets.
func (c *grepCase) closesNoGroup() bool {
	quoted := regexp.MustCompile(`\\.|\[\^?\]?(\[[:=.].+?[:=.]\]|[^\]])*\]`)
	return slices.ContainsFunc(c.patterns, func(pattern string) bool {
		depth := 0
		for _, r := range quoted.ReplaceAllString(pattern, "") {
			if depth += strings.Count("(", string(r)) - strings.Count(")", string(r)); depth < 0 {
				return true
			}
		}
		return false
	})
}

func (c *grepCase) matchesEmptyLine(t *testing.T, dir string) bool {
	t.Helper()
	empty := grepCase{locale: c.locale, syntax: c.syntax, patterns: c.patterns, inputs: []string{"\n"}}
	return empty.run(t, dir, "grep").status == 0
}

// pcreDefect asks PCRE2 again, with its optimisations off.
func (c *grepCase) pcreDefect(t *testing.T, dir string) string {
	t.Helper()
	plain := *c
	plain.patterns = []string{"(*NO_JIT)(*NO_START_OPT)(*NO_AUTO_POSSESS)" + c.patterns[0]}
	want, got := plain.run(t, dir, "grep"), c.run(t, dir, "sgrep", "-U")
	switch {
	case got.stdout == want.stdout && got.status == want.status && want.status != 2:
		return "PCRE2's optimisations"
	case regexp.MustCompile(`(\[:\^alpha:\]|\\W).*\[:[a-z]+:\]`).MatchString(c.patterns[0]) && len(strings.Join(c.inputs, "")) > 1:
		return "a PCRE2 class forgets its negated part"
	case strings.Contains(c.patterns[0], "^") && !utf8.ValidString(strings.Join(c.inputs, "")) && c.locale != "C":
		return "^ before a byte that is not UTF-8"
	case regexp.MustCompile(`\|\^.*\)\{0\}`).MatchString(c.patterns[0]):
		return "PCRE2 takes an anchor from a group that is left out"
	}
	return ""
}
