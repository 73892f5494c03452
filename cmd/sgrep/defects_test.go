package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

// The faults of GNU grep 3.8, as the table in docs/differences.md names them.
const (
	emptyWord         = "`-w` and the empty match"
	shorterWord       = "`-w` passes over a shorter match"
	wordAndLine       = "`-w` with `-x` takes in the newline"
	repeatedReference = "a back-reference beside a repeated group"
	repeatOfNothing   = "a repeat of nothing or of an anchor"
	repeatedAnchor    = "an anchor inside a repeated group"
	strayParenthesis  = "a `)` that closes no group, under `-w` or `-x`"
	trailingBackslash = "a trailing backslash among plain strings"
	foldedRange       = "`-i` moves the ends of a range"
	negativeMaxCount  = "a negative `-m` with `-v`"
	startBeforeByte   = "`^` before a byte that is not UTF-8"
	withheldContext   = "context around a withheld line (`-U`)"
	pcreOptimisations = "PCRE2's optimisations"
	pcreNegatedClass  = "a PCRE2 class forgets its negated part"
	pcreOmittedGroup  = "PCRE2 takes an anchor from a group that is left out"
)

// gnuDefect names the documented fault that a case looks like, or returns "". It
// goes by how the case is written, so it cannot say who is right: the reference
// must have confirmed sgrep's answer first. The case has been shrunk, so each flag
// and each character of input that it still has plays a part.
func (c *grepCase) gnuDefect(t *testing.T, dir string) string {
	t.Helper()
	has := func(flags ...string) bool {
		return slices.ContainsFunc(c.flags, func(flag string) bool { return slices.Contains(flags, flag) })
	}
	written := func(expr string) bool { return regexp.MustCompile(expr).MatchString(strings.Join(c.patterns, "\n")) }
	posix := c.syntax == "-G" || c.syntax == "-E"
	showsMatches := has("-o", "--color=always")

	switch {
	case has("-m-1") && has("-v"):
		return negativeMaxCount
	case c.hasEncodingError() && (has("-A1", "-B2", "-C1", "-2") || has("-A0") && has("-v")):
		return withheldContext
	case (c.syntax == "-E" || c.syntax == "-P") && has("-w", "-x") && c.closesNoGroup():
		return strayParenthesis
	case c.syntax == "-P":
		return c.pcreDefect(t, dir)
	case has("-w") && has("-x") && showsMatches:
		return wordAndLine
	case posix && len(c.patterns) > 1 && written(`(^|[^\\])(\\\\)*\\$`):
		return trailingBackslash
	case has("-i") && written(`[][\\^_]-[a-z]`) && strings.Contains(c.gnu(t, dir).stderr, "Invalid range end"):
		return foldedRange
	case posix && has("-w") && showsMatches && written(`[*+?{|]`):
		return shorterWord
	case has("-w") && c.matchesEmptyLine(t, dir):
		return emptyWord
	case posix && written(`\)\\?[*+?{]`) && written(`\\[1-9]`):
		return repeatedReference
	case posix && written(`\(.*(\\[<>bB]|\^|\$).*\)\\?[*+?{]`):
		return repeatedAnchor
	case posix && written(`(^|[\n(|^$]|\\[<>bB])\\?[*+?{]`):
		return repeatOfNothing
	}
	return ""
}

func (c *grepCase) hasEncodingError() bool {
	return c.locale != "C" && !utf8.ValidString(strings.Join(c.inputs, "\n"))
}

// closesNoGroup reports whether a pattern has more ) than (, outside brackets.
func (c *grepCase) closesNoGroup() bool {
	quoted := regexp.MustCompile(`\\.|\[\^?\]?(\[[:=.].+?[:=.]\]|[^\]])*\]`)
	return slices.ContainsFunc(c.patterns, func(pattern string) bool {
		depth := 0
		for _, r := range quoted.ReplaceAllString(pattern, "") {
			switch r {
			case '(':
				depth++
			case ')':
				depth--
			}
			if depth < 0 {
				return true
			}
		}
		return false
	})
}

func (c *grepCase) matchesEmptyLine(t *testing.T, dir string) bool {
	t.Helper()
	empty := grepCase{locale: c.locale, syntax: c.syntax, patterns: c.patterns, inputs: []string{"\n"}}
	return empty.gnu(t, dir).status == 0
}

// pcreDefect is gnuDefect for -P. It asks PCRE2 again, with its optimisations off.
func (c *grepCase) pcreDefect(t *testing.T, dir string) string {
	t.Helper()
	pattern := c.patterns[0]
	plain := *c
	plain.patterns = []string{"(*NO_JIT)(*NO_START_OPT)(*NO_AUTO_POSSESS)" + pattern}
	unoptimised := plain.gnu(t, dir)
	switch {
	case regexp.MustCompile(`\|\^.*\)\{0\}`).MatchString(pattern):
		return pcreOmittedGroup
	case unoptimised.status != 2 && unoptimised.sameAnswer(c.sgrep(t, dir)):
		return pcreOptimisations
	case regexp.MustCompile(`(\[:\^alpha:\]|\\W).*\[:[a-z]+:\]`).MatchString(pattern) && len(strings.Join(c.inputs, "")) > 1:
		return pcreNegatedClass
	case strings.Contains(pattern, "^") && c.hasEncodingError():
		return startBeforeByte
	}
	return ""
}
