package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/cli/usage"
)

type commonFlag struct{ spelling, purpose string }

// commonFlags are on the first screen, two in a row.
func commonFlags() []commonFlag {
	return []commonFlag{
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
	r.WriteOptions(w)
}

func writeFirstScreen(w io.Writer, r *usage.Reference) {
	fmt.Fprintf(w, "Usage: sgrep %s\n%s\n\nExamples:\n", r.Synopsis, r.Summary)
	for _, example := range r.Examples {
		fmt.Fprintf(w, "  %-43s %s\n", example.Command, example.Purpose)
	}
	fmt.Fprint(w, "\nCommon options:\n")
	for row := range slices.Chunk(commonFlags(), 2) {
		fmt.Fprintf(w, "  %-7s %-27s %-14s %s\n", row[0].spelling, row[0].purpose, row[1].spelling, row[1].purpose)
	}
	fmt.Fprint(w, "\nAll options follow. A line may end with the [option] that undoes it.\n")
}
