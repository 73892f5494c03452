package ripgrep

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/cli/usage"
)

// release is the version of ripgrep whose command line this is.
const release = "15.2.0"

const perlNote = "-P is available: sgrep has its own engine for Perl's syntax, and does not use PCRE2"

// WritePage writes what the command asks for in place of a search. It reports whether there is such a thing.
func (c *Command) WritePage(w io.Writer, version string) (bool, error) {
	// Programs look for the number after the first word, to learn which flags they can use.
	title := fmt.Sprintf("ripgrep %s stand-in: this is sgrep %s", release, version)
	switch page := c.general.page; {
	case page == versionPage:
		fmt.Fprintln(w, title)
	case page == perlVersionPage:
		fmt.Fprintln(w, perlNote)
	case page == helpPage:
		r := reference(&c.table)
		fmt.Fprintf(w, "%s\n\nUsage: %s %s\n%s\n", title, r.Program, r.Synopsis, r.Summary)
		r.WriteOptions(w)
	case c.mode == printGenerated:
		fmt.Fprint(w, c.general.generator(reference(&c.table), title))
	case c.mode == listTypes:
		return true, writeTypes(c, w)
	default:
		return false, nil
	}
	return true, nil
}

// A generator makes a file that describes the flags, with a notice at its top.
type generator func(r *usage.Reference, notice string) string

func generatorOf(kind string) (generator, error) {
	if kind == "complete-powershell" {
		return nil, errors.New("complete-powershell is not supported by sgrep")
	}
	return choice(kind, map[string]generator{
		"man":           (*usage.Reference).Roff,
		"complete-bash": (*usage.Reference).Bash,
		"complete-zsh":  (*usage.Reference).Zsh,
		"complete-fish": (*usage.Reference).Fish,
	})
}

func reference(t *table) *usage.Reference {
	r := &usage.Reference{
		Program:  "rg",
		Purpose:  "sgrep with ripgrep's command line",
		Synopsis: "[OPTION]... PATTERN [PATH]...",
		Summary:  "Search trees for the lines that match. Ignored, hidden and binary files are skipped.",
		Examples: []usage.Example{
			{Command: "rg -tgo -w main", Purpose: "a word in the Go files below the working directory"},
			{Command: "rg --level=warn --since=2h timeout logs/", Purpose: "the same command line, with sgrep's own flags"},
		},
		Notes: []string{
			"An option in [brackets] undoes the option of its line. Of two that disagree, the later wins.",
			"With no PATH, a pipe or a file on standard input is searched, or else the working directory.",
			"The exit status is 0 if a line is selected, 1 if none is, and 2 after an error\n(but 0 if -q has found a line).",
		},
		Environment: []usage.Variable{{Names: configVariable, Help: "a file of default arguments, with one on each line"}},
	}
	for _, topic := range t.topics {
		described := usage.Topic{Title: topic.title}
		for _, f := range topic.flags {
			described.Flags = append(described.Flags, f.describe())
			if f.negation != "" {
				r.Negations = append(r.Negations, usage.Flag{Names: []string{f.negation}, Help: "undo --" + f.long})
			}
		}
		r.Topics = append(r.Topics, described)
	}
	own, foreign := usage.Topic{Title: "sgrep's own"}, t.foreignFlags()
	for _, f := range foreign {
		if slices.ContainsFunc(foreign, func(other usage.Flag) bool { return other.Negation == f.Spelling }) {
			r.Negations = append(r.Negations, f)
		} else {
			own.Flags = append(own.Flags, f)
		}
	}
	r.Topics = append(r.Topics, own)
	return r
}

func (f *flag) describe() usage.Flag {
	d := usage.Flag{Spelling: "--" + f.long, Help: f.help, Names: []string{f.long}, Value: f.arg}
	if f.alias != "" {
		d.Names = append(d.Names, f.alias)
		d.Spelling += ", --" + f.alias
	}
	if f.short != 0 {
		d.Letter = string(f.short)
		d.Spelling = "-" + d.Letter + ", " + d.Spelling
	}
	if f.arg != "" {
		d.Spelling += "=" + f.arg
	}
	if f.negation != "" {
		d.Negation = "--" + f.negation
	}
	return d
}
