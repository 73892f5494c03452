package cli

import (
	"slices"
	"strings"
)

// A Reference is all that the help, the manual page and the completions say.
type Reference struct {
	Synopsis, Summary string
	Examples          []Example
	Topics            []Topic
	Negations         []Flag // those that only undo flags of the topics
	Notes             []string
	Environment       []Variable
}

// An Example is a command line, and what it is for.
type Example struct{ Command, Purpose string }

// A Topic is a group of flags.
type Topic struct {
	Title string
	Flags []Flag
}

// A Flag is what users are told of one.
type Flag struct {
	Spelling, Help string
	Letter         string   // or nothing
	Names          []string // the long ones
	Value          string   // what it is called, if the flag takes one
	Optional       bool     // whether that may be left out
	Choices        []string // the values that it takes, if they are few
	Own            bool     // whether GNU grep lacks it
	Negation       string   // the flag that undoes it, if there is one
}

// A Variable is one of the environment, or several that go together.
type Variable struct{ Names, Help string }

const synopsis = "[OPTION]... PATTERNS [FILE|DIR|URL|-]..."

// Describe returns the reference, with the flags from the table that parses them.
func Describe() Reference {
	r := Reference{
		Synopsis: synopsis,
		Summary:  "Print the lines that match any of PATTERNS. Options are GNU grep's, and more.",
		Examples: []Example{
			{"sgrep -rnI --gitignore main src/", "source code, with line numbers"},
			{"sgrep -iE -C2 'error|fatal' app.log", "a log, with context"},
			{"sgrep --since 2h --record ERROR app.log", "two hours, with stack traces"},
			{"sgrep --level warn --templates '' app.log", "the kinds of warning and error"},
			{"sgrep --follow -w 500 access.log", "a log as it grows and rotates"},
			{"sgrep -q login: tcp://router:23", "a socket, until the prompt comes"},
		},
		Notes: []string{
			"A URL is tcp://, tls://, unix://, http://, https://, ws:// or wss://.",
			"With --where, --level, --since or the like and no operand, PATTERNS is empty.",
			"With no FILE, sgrep reads standard input, or with -r the working directory.",
			"The exit status is 0 if a line is selected, 1 if none is, and 2 after an error\n(but 0 if -q has found a line).",
		},
		Environment: []Variable{
			{"LC_ALL, LC_CTYPE, LANG", "if the first that is set is C or POSIX, or names a single-byte character set, text is bytes and not UTF-8"},
			{"GREP_COLORS", "the colours, as for GNU grep"},
			{"NO_COLOR, TERM", "the first, if set, and the second, if dumb, turn automatic colour off"},
			{"TZ", "the zone of times that name none"},
			{"TMPDIR", "where a long line from a pipe is kept, and what --merge, --last, --top and --order cannot hold in memory"},
			{"http_proxy, https_proxy, no_proxy", "the proxies for URLs"},
			{"POSIXLY_CORRECT", "if set, the first operand ends the options"},
			{configVariable, "a file of default flags, with one argument on each line"},
			{indexVariable, "the directory of the index; by default sgrep/index in the user's cache directory"},
			{"SGREP_VECTOR", "the highest vector level to use: avx512, avx2, neon or portable"},
		},
	}
	negations := negationFlags()
	for _, f := range negations {
		r.Negations = append(r.Negations, f.describe())
	}
	for _, t := range flagTable() {
		topic := Topic{Title: t.title}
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

func (f *flag) describe() Flag {
	d := Flag{Spelling: f.spelling(), Help: f.help, Value: f.arg, Optional: f.implied != "", Own: f.own}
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
