package main

import (
	"regexp"
	"slices"
	"strings"
)

// listedDifference returns which of the differences in docs/ripgrep.md a case shows, or nothing. The
// case has been shrunk, so each of its flags is needed for the difference.
func (c *ripgrepCase) listedDifference(want, got outcome) string {
	has := func(prefixes ...string) bool {
		return slices.ContainsFunc(slices.Concat(c.defaults, c.flags), func(flag string) bool {
			return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(flag, prefix) })
		})
	}
	sameBut := func(pattern string) bool {
		without := func(o outcome) outcome {
			part := regexp.MustCompile(pattern)
			return outcome{part.ReplaceAllString(o.stdout, ""), part.ReplaceAllString(o.stderr, ""), o.status}
		}
		return without(want) == without(got)
	}
	multiline, limited := has("-U"), has("-m", "--max-count")
	context := has("-A", "-B", "-C", "--before-context", "--passthr")
	hasBinary := slices.ContainsFunc(c.operands, func(name string) bool { return strings.HasSuffix(name, ".bin") })
	for _, row := range []struct {
		name    string
		applies bool
	}{
		{`\A and \z without -U`, !multiline && (strings.Contains(c.pattern, `\A`) || strings.Contains(c.pattern, `\z`))},
		{"no patterns, in any case", has("--file ../no-patterns") && has("-v") && has("-i", "-S", "--smart-case")},
		{"an empty match inside CRLF", has("--crlf") && has("-w") && slices.Contains([]string{"", "o*", "x?"}, c.pattern)},
		{"-U with -v or --null-data", multiline && has("-v", "--null-data")},
		{"-m with -v", limited && context && has("-v") && has("-P", "--engine", "--auto-hybrid-regex", "--null-data", "--passthr")},
		{"a match in the context of -U -m", multiline && limited && context},
		{"a match that goes on after the last line of -U -m", multiline && limited && has("--json", "-r", "--replace")},
		{"context in a binary file", context && strings.Contains(got.stdout, "binary file matches")},
		{"--stop-on-nonmatch with -v", has("--stop-on-nonmatch") && has("-v")},
		{"the column of an empty line under -P", c.pattern == "^$" && has("-P", "--engine pcre2") && sameBut(`(?m):1:$|:$`)},
		{"the lines before a late NUL", (has("--pre ") || multiline) && sameBut(`(?m)^.*late\.bin.*\n|^~~~.*\n`)},
		{"context of the end of a file", multiline && context && c.pattern == "^$"},
		{"a word after a stray byte", has("-w") && (has("-a", "--binary", "-uuu") || slices.Contains(c.operands, "data/prose.md.gz"))},
		{"two errors at once", got.status == 2 && want.status == 2 && want.stdout == "" && strings.Contains(got.stderr, "regex") && strings.HasSuffix(want.stderr, got.stderr)},
		{"a binary operand beside a stream", hasBinary && len(c.operands) > 1 && (has("--pre ", "-z") || slices.Contains(c.operands, "-"))},
		{"bytes searched", (context || limited || has("--pre ", "-E ")) && sameBut(`"bytes_searched":\d+|\d+ bytes searched`)},
		{"all types, before one is changed", has("-tall", "-T all") && has("--type-clear", "--type-add")},
		{"control characters at a terminal", c.terminal && has("-a", "--null-data") && sameBut(`"bytes_printed":\d+|\d+ bytes printed`)},
		{"files with equal times", has("-L") && has("--sort accessed", "--sort=modified", "--sortr modified")},
		{"no files searched after an error", got.status == 2 && got.stderr != "" && sameBut(`rg: No files were searched.*\n.*\n`)},
	} {
		if row.applies {
			return row.name
		}
	}
	return ""
}
