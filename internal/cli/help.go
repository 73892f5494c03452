package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// commonFlags are on the first screen, two in a row.
func commonFlags() []Example {
	return []Example{
		{"-i", "ignore case"}, {"--since=TIME", "only from this time on"},
		{"-w", "whole words"}, {"--level=LEVEL", "only this level and worse"},
		{"-v", "lines that do not match"}, {"--where=COND", "by a field: 'status>=500'"},
		{"-E -F", "extended syntax; strings"}, {"--record", "entries with stack traces"},
		{"-r", "search directories"}, {"--fields=A,B", "print only these fields"},
		{"-n", "number the lines"}, {"--top", "the most frequent values"},
		{"-l -c", "only names; only counts"}, {"--histogram", "counts over time"},
		{"-o", "only the matches"}, {"--follow", "go on as files grow"},
		{"-C NUM", "lines of context"}, {"--gitignore", "skip what git ignores"},
	}
}

func writeHelp(w io.Writer) {
	r := Describe()
	writeFirstScreen(w, &r)
	for _, topic := range r.Topics {
		fmt.Fprintf(w, "\n%s:\n", topic.Title)
		for _, f := range topic.Flags {
			fmt.Fprintln(w, helpLine(&f))
		}
	}
	fmt.Fprintf(w, "\n%s\n", strings.Join(r.Notes, "\n"))
}

func writeFirstScreen(w io.Writer, r *Reference) {
	fmt.Fprintf(w, "Usage: sgrep %s\n%s\n\nExamples:\n", r.Synopsis, r.Summary)
	for _, example := range r.Examples {
		fmt.Fprintf(w, "  %-43s %s\n", example.Command, example.Purpose)
	}
	fmt.Fprint(w, "\nCommon options:\n")
	for row := range slices.Chunk(commonFlags(), 2) {
		fmt.Fprintf(w, "  %-7s %-27s %-14s %s\n", row[0].Command, row[0].Purpose, row[1].Command, row[1].Purpose)
	}
	fmt.Fprint(w, "\nAll options follow. One in [brackets] undoes the option of its line.\n")
}

func helpLine(f *Flag) string {
	spelling := f.Spelling
	if f.Letter == "" {
		spelling = "    " + spelling
	}
	line := fmt.Sprintf("  %-28s %s", spelling, f.Help)
	if f.Negation != "" {
		line += " [" + f.Negation + "]"
	}
	return line
}
