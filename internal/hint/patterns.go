package hint

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// A sign is a piece of a pattern that shows for which syntax it was written.
type sign struct {
	among   []search.Syntax // in which it does not mean what it seems to
	pieces  []string
	meaning string
}

func signs() []sign {
	basic, extended := []search.Syntax{search.Basic}, []search.Syntax{search.Extended, search.Perl}
	posix := []search.Syntax{search.Basic, search.Extended}
	return []sign{
		{posix, []string{`\d`, `\D`, `\t`, `\x`, `\p{`, `\K`, "(?i)", "(?:", "(?=", "(?!", "(?<", "(?P<", ".*?", ".+?"}, "is Perl's syntax: give -P"},
		{basic, []string{"|"}, "parts alternatives only in extended syntax: give -E"},
		{basic, []string{".+", "]+", ")+", `\w+`, `\s+`, `\S+`}, "has a plain +: for a repeat, give -E"},
		{basic, []string{"]?", ")?", "s?:"}, "has a plain ?: for a part that may be missing, give -E"},
		{basic, []string{"]{", `\w{`, ".{"}, "has a plain brace: for a repeat, give -E"},
		{basic, []string{"(.*)"}, "has plain parentheses: for a group, give -E"},
		{extended, []string{`\|`}, "is a plain bar in this syntax: for alternatives, write | alone"},
		{[]search.Syntax{search.Fixed}, []string{".*", `\|`, `\.`, "|"}, "is plain text under -F: give -E in its place"},
	}
}

// otherSyntax is for a pattern that was written for another syntax.
func otherSyntax(c *Command) string {
	opts := c.Plan.Matching
	if c.Plan.Select.Invert || opts.Fuzzy > 0 {
		return ""
	}
	for _, pattern := range c.typedPatterns() {
		if opts.Syntax != search.Fixed && !opts.Multiline && !opts.NullData && hasPiece(pattern, `\n`) {
			return `a match lies within one line: for \n to match a line end, give --multiline`
		}
		for _, s := range signs() {
			at := slices.IndexFunc(s.pieces, func(piece string) bool { return hasPiece(pattern, piece) })
			if at >= 0 && slices.Contains(s.among, opts.Syntax) && (!opts.Multiline || s.pieces[at] != `\t`) {
				return s.pieces[at] + " " + s.meaning
			}
		}
		if word := strings.Trim(pattern, "*"); opts.Syntax == search.Basic && strings.HasPrefix(pattern, "*") && isWord(strings.TrimPrefix(word, ".")) {
			return fmt.Sprintf("a pattern is no glob, and may match anywhere in a line: write %s, or choose files with --include=%s", quote(word), quote(pattern))
		}
	}
	return ""
}

// hasPiece reports whether a pattern has a piece that no backslash escapes. It passes over ||, which is
// more often a program's text than an empty alternative.
func hasPiece(pattern, piece string) bool {
	for i := 0; i < len(pattern); i++ {
		switch rest := pattern[i:]; {
		case strings.HasPrefix(rest, "||"):
			i++
		case strings.HasPrefix(rest, piece):
			return true
		case rest[0] == '\\':
			i++
		}
	}
	return false
}

// stringAsRegex is for a string such as f(x that is not a valid pattern.
func stringAsRegex(c *Command) string {
	fault, ok := errors.AsType[*search.SyntaxError](c.Err)
	patterns := c.typedPatterns()
	if !ok || len(patterns) != 1 || c.Rejected.Long != "" || c.has("not", "record", "where", "fuzzy") {
		return ""
	}
	if !c.has("perl-regexp") && strings.Contains(patterns[0], "(?") {
		return "(? is Perl's syntax: give -P"
	}
	if strings.HasPrefix(fault.Cause, "unmatched") {
		return "to search for the text as it is, use -F"
	}
	return ""
}

// looserMatch is for a pattern that a file has in another case, or as plain text. It reads only named files.
func looserMatch(c *Command) string {
	plan := c.Plan
	if plan.Select.Query != nil || plan.Select.Invert || plan.Recursive() || plan.Matching.Fuzzy > 0 || c.has("file", "shard") {
		return ""
	}
	finds := func(opts search.Options) bool {
		pattern, err := search.Compile(plan.Patterns, opts)
		return err == nil && c.sampler().sampleSelects(pattern, nil)
	}
	anyCase, plain := plan.PatternOptions(), plan.PatternOptions()
	anyCase.IgnoreCase = true
	plain.Syntax = search.Fixed
	switch {
	case c.sampler().sampleSelects(plan.Pattern, nil): // something else has kept the line from being selected
		return ""
	case finds(plain):
		return "the input has the pattern as plain text: use -F"
	case finds(anyCase):
		return "the input has the pattern in another case: give -i"
	}
	return ""
}

// conditionAsPattern is for status>=500 or level=error as the pattern, where that is a condition that some entry meets.
func conditionAsPattern(c *Command) string {
	pattern, ok := c.pattern()
	if !ok || c.Plan.Select.Query != nil || c.Plan.Select.Invert || c.Plan.Recursive() || !strings.ContainsAny(pattern.Text, "=<>") {
		return ""
	}
	if !c.sampler().sampleSelects(c.sampler().anyLine(), &stage.Query{Where: []string{pattern.Text}}) {
		return ""
	}
	return fmt.Sprintf("to compare a field, write --where %s ''", quote(pattern.Text))
}
