// Package ripgrep is ripgrep's command line: a second table of flags that fills the same [pipeline.Config].
//
//	arguments ─ Parse ─ Command ─ Fill ─ Config
//
// Each topic has a file with its rows, the settings that they change, and a function that fills its part of
// the config. A row only takes note of its flag. What flags mean together is settled in that function.
package ripgrep

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A Command is what the flags say, before any of it is weighed against the rest. Only the rows change it.
type Command struct {
	// Foreign are the arguments that belong to flags which ripgrep lacks, in their order.
	Foreign []string

	table    table
	defaults defaultsUse
	operands []string
	mode     mode
	patterns patternSettings
	files    fileSettings
	output   outputSettings
	general  generalSettings
}

// A mode is what is printed. Of the flags that choose one, the last wins.
type mode uint8

const (
	printLines mode = iota
	printJSON
	countLines
	countMatches
	listMatching
	listNotMatching
	listFiles
	listTypes
	printGenerated
)

// Surroundings are what a command is told beside its flags.
type Surroundings struct {
	Terminal bool // whether standard output is one

	// Message writes a line on standard error.
	Message func(text string)

	// The rest is what follows from the foreign flags.
	Operand    func(text string) source.Source // tells what an operand other than - is
	Sources    []source.Source                 // those that flags name
	NoPattern  bool                            // whether the pattern may be left out
	OwnReports bool                            // whether a report takes the place of the lines
}

// Fill sets in a config all that the command says. It leaves alone what foreign flags have set.
func (c *Command) Fill(config *pipeline.Config, around Surroundings) error {
	sources, paths, err := splitOperands(c, around.NoPattern)
	if err != nil {
		return err
	}
	patterns, err := readPatterns(sources)
	if err != nil {
		return err
	}
	if limit := c.patterns.maxCount; limit != nil && *limit == 0 && c.mode != listFiles {
		// Nothing is searched, so a fault in a pattern or an ignore file does not matter.
		patterns = nil
		around.Message = func(string) {}
	}
	config.Threads = c.general.threads
	config.Totals = c.general.debug
	if err := fillSources(c, config, paths, around); err != nil {
		return err
	}
	if err := fillFiles(c, config, around); err != nil {
		return err
	}
	if err := fillInput(c, config); err != nil {
		return err
	}
	if err := fillPatterns(c, config, patterns, around); err != nil {
		return err
	}
	config.Select.NULs = nulRule(c, config)
	fillOutput(c, config, around)
	return nil
}

// FillForIndexing sets in a config which files are meant, and returns the operands, which are all paths.
func (c *Command) FillForIndexing(config *pipeline.Config, around Surroundings) (paths []string, _ error) {
	if len(c.patterns.sources) > 0 {
		return nil, errors.New("--update-index and --drop-index search nothing, and take no pattern")
	}
	config.Threads = c.general.threads
	return c.operands, fillFiles(c, config, around)
}

// nothingSearched is known to programs that call ripgrep.
const nothingSearched = "No files were searched, which means ripgrep probably applied a filter you didn't expect.\n" +
	"Running with --debug will show why files are being skipped."

// Judge makes the summary of a search tell what ripgrep's exit status does. Under -q, a find outweighs
// any failure. It returns what is to be said on standard error.
func (c *Command) Judge(config *pipeline.Config, summary *pipeline.Summary) (notes []string) {
	searched := summary.Selected || summary.Unselected || summary.Failures > 0
	if c.mode == listNotMatching {
		summary.Selected = summary.Unselected
	}
	summary.Answered = summary.Answered || summary.Selected && c.output.quiet
	if c.general.debug {
		skipped := summary.Totals.Skipped
		for _, why := range slices.Sorted(maps.Keys(skipped)) {
			notes = append(notes, fmt.Sprintf("%s%d skipped: %s", debugPrefix, skipped[why], why))
		}
	}
	if config.Files.ImplicitDot && !config.ListFiles && !searched && config.Shard.Count == 0 {
		summary.Failures++
		if !c.general.noMessages {
			notes = append(notes, nothingSearched)
		}
	}
	return notes
}
