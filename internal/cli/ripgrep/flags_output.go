package ripgrep

import (
	"cmp"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

type outputSettings struct {
	names, numbers output.When
	context        pipeline.Context
	onlyMatching   bool
	quiet          bool
}

func outputFlags(c *Command) []flag {
	o := &c.output
	return []flag{
		{short: 'n', long: "line-number", help: "print the number of each line", turn: set(&o.numbers, output.Always)},
		{short: 'N', long: "no-line-number", help: "do not, even at a terminal", turn: set(&o.numbers, output.Never)},
		{short: 'H', long: "with-filename", help: "print the file's name with each line", turn: set(&o.names, output.Always)},
		{short: 'I', long: "no-filename", help: "do not print the file's name", turn: set(&o.names, output.Never)},
		{short: 'o', long: "only-matching", help: "print only the matches, each on its own line", turn: toggle(&o.onlyMatching)},
		{short: 'A', long: "after-context", arg: "NUM", help: "print NUM lines after each selected line", take: optional(&o.context.After, number)},
		{short: 'B', long: "before-context", arg: "NUM", help: "print NUM lines before each selected line", take: optional(&o.context.Before, number)},
		{short: 'C', long: "context", arg: "NUM", help: "print NUM lines on both sides", take: optional(&o.context.Around, number)},
		{short: 'c', long: "count", help: "print only the number of selected lines of each file", turn: set(&c.mode, countLines)},
		{long: "count-matches", help: "print only the number of matches in each file", turn: set(&c.mode, countMatches)},
		{short: 'l', long: "files-with-matches", help: "print only the names of files with a selected line", turn: set(&c.mode, listMatching)},
		{long: "files-without-match", help: "print only the names of files without one", turn: set(&c.mode, listNotMatching)},
		{
			long: "json", negation: "no-json",
			help: "print JSON Lines",
			turn: func(on bool) {
				if on || c.mode == printJSON {
					set(&c.mode, printJSON)(on)
				}
			},
		},
		{short: 'q', long: "quiet", help: "print nothing, and exit at the first selected line", turn: toggle(&o.quiet)},
	}
}

// fillOutput comes last, when the rest of the config is known.
func fillOutput(c *Command, config *pipeline.Config, around Surroundings) error {
	o, f := &c.output, &config.Output.Format
	config.Context = o.context
	config.Output.Names = o.names
	if len(config.Sources) > 1 {
		config.Output.Names = cmp.Or(o.names, output.Always)
	}
	config.Output.LineBuffered = around.Terminal
	f.Numbers = o.numbers == output.Always || o.numbers == output.Auto && around.Terminal
	f.Heading = around.Terminal
	f.OnlyMatching = o.onlyMatching
	if o.quiet {
		config.Reports = append(config.Reports, output.FirstAnswer)
	}
	switch c.mode {
	case printJSON:
		f.Syntax = output.JSON
	case countLines:
		config.Reports = append(config.Reports, output.Count)
	case countMatches:
		config.Reports = append(config.Reports, output.MatchCount)
	case listMatching:
		config.Reports = append(config.Reports, output.NameIfSelected)
	case listNotMatching:
		config.Reports = append(config.Reports, output.NameIfUnselected)
	default:
	}
	return nil
}

// finishOutput writes what follows the output of a search.
func finishOutput(*Command, io.Writer, *pipeline.Summary, time.Duration) {}
