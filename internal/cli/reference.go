package cli

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/cli/usage"
)

const synopsis = "[OPTION]... PATTERNS [FILE|DIR|URL|-]..."

// Describe returns the reference, with the flags from the table that parses them.
func Describe() usage.Reference {
	r := usage.Reference{
		Program:  "sgrep",
		Purpose:  "search trees, large logs and live streams for lines that match",
		Synopsis: synopsis,
		Summary:  "Print the lines that match any of PATTERNS. Options are GNU grep's, and more.",
		Examples: []usage.Example{
			{Command: "sgrep -rnI --gitignore main src/", Purpose: "source code, with line numbers"},
			{Command: "sgrep -iE -C2 'error|fatal' app.log", Purpose: "a log, with context"},
			{Command: "sgrep --since 2h --record ERROR app.log", Purpose: "two hours, with stack traces"},
			{Command: "sgrep --level warn --templates '' app.log", Purpose: "the kinds of warning and error"},
			{Command: "sgrep --follow -w 500 access.log", Purpose: "a log as it grows and rotates"},
			{Command: "sgrep -q login: tcp://router:23", Purpose: "a socket, until the prompt comes"},
		},
		Notes: []string{
			"A URL is s3://, tcp://, tls://, unix://, http://, https://, ws:// or wss://.",
			"Through a link named rg, or after --rg as the first argument, sgrep takes\nripgrep's command line: see sgrep --rg --help.",
			"With --where, --level, --since or the like and no operand, PATTERNS is empty.",
			"With no FILE, sgrep reads standard input, or with -r the working directory.",
			"The exit status is 0 if a line is selected, 1 if none is, and 2 after an error\n(but 0 if -q has found a line).",
		},
		Environment: []usage.Variable{
			{Names: "LC_ALL, LC_CTYPE, LANG", Help: "if the first that is set is C or POSIX, or names a single-byte character set, text is bytes and not UTF-8"},
			{Names: "GREP_COLORS", Help: "the colours, as for GNU grep"},
			{Names: "NO_COLOR, TERM", Help: "the first, if set, and the second, if dumb, turn automatic colour off"},
			{Names: "TZ", Help: "the zone of times that name none"},
			{Names: "TMPDIR", Help: "where to keep what does not fit in memory, such as a long line from a pipe, or the lines that --merge sorts"},
			{Names: "http_proxy, https_proxy, no_proxy", Help: "the proxies for URLs"},
			{Names: "AWS_PROFILE, AWS_REGION, AWS_ENDPOINT_URL", Help: "how buckets are reached; these and the other variables and files are those of the AWS command line"},
			{Names: "POSIXLY_CORRECT", Help: "if set, the first operand ends the options"},
			{Names: configVariable, Help: "a file of default flags, with one argument on each line"},
			{Names: "RIPGREP_CONFIG_PATH", Help: "the same for ripgrep's command line"},
			{Names: indexVariable, Help: "the directory of the index; by default sgrep/index in the user's cache directory"},
			{Names: "SGREP_VECTOR", Help: "the highest vector level to use: avx512, avx2, neon or portable"},
		},
	}
	negations := negationFlags()
	for _, f := range negations {
		r.Negations = append(r.Negations, f.describe())
	}
	for _, t := range flagTable() {
		topic := usage.Topic{Title: t.title}
		for _, f := range t.flags {
			if f.help != "" {
				described := f.describe()
				described.Negation = f.negationAmong(negations)
				topic.Flags = append(topic.Flags, described)
			}
		}
		r.Topics = append(r.Topics, topic)
	}
	return r
}

// negationAmong returns the name of the negation that undoes the flag, or nothing. Of several, it
// takes the one that undoes the fewest others.
func (f *flag) negationAmong(negations []flag) string {
	var best *flag
	for i, negation := range negations {
		if slices.Contains(negation.undoes, f.long) && (best == nil || len(negation.undoes) < len(best.undoes)) {
			best = &negations[i]
		}
	}
	if best == nil {
		return ""
	}
	return best.name()
}

func (f *flag) describe() usage.Flag {
	d := usage.Flag{Spelling: f.spelling(), Help: f.help, Value: f.arg, Optional: f.implied != "", Own: f.own}
	if f.short != 0 {
		d.Letter = string(f.short)
	}
	if !f.letterOnly {
		d.Names = append([]string{f.long}, f.aliases...)
	}
	if f.choices != nil {
		d.Choices = f.choices()
	}
	return d
}

// spelling returns the ways to write a flag, such as "-A, --after-context=NUM".
func (f *flag) spelling() string {
	var ways []string
	if f.short != 0 {
		ways = append(ways, "-"+string(f.short))
	}
	switch {
	case f.letterOnly:
	case f.implied != "":
		ways = append(ways, "--"+f.long+"[="+f.arg+"]")
	case f.arg != "":
		ways = append(ways, "--"+f.long+"="+f.arg)
	default:
		ways = append(ways, "--"+f.long)
	}
	return strings.Join(ways, ", ")
}
