package sgrep

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/patch"
	"github.com/sgrep/sgrep/internal/output/pretty"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A Format says how [Searcher.Print] prints. The zero value is the selected lines alone.
type Format struct {
	Style Style

	Names   bool // put the input's name before each line or count
	Numbers bool // and the line's number
	Color   bool // use GNU grep's colours

	// Replace, if set, is printed in place of each match. In it, $0 is the match, $1 a
	// group, ${name} a named group and $$ a dollar sign.
	Replace *string
}

// A Style is what is printed.
type Style uint8

// The styles, with the command's flag for each.
const (
	Lines        Style = iota
	OnlyMatching       // -o
	JSON               // --json. It takes no notice of the rest of a Format, unless it prints [Options.Fields]
	Counts             // -c
	Names              // -l
	Pretty             // --pretty

	// Patch is --patch, and needs [Format.Replace]. Paths start from the working directory. A hunk has three lines of
	// context, or the larger of [Options.Before] and [Options.After]. An input that cannot be patched has an [*InputError].
	Patch
)

// maxInputErrors is the most errors of inputs that one search keeps.
const maxInputErrors = 1000

func (f *Format) applyTo(config pipeline.Config) (pipeline.Config, error) {
	opts := &config.Output
	opts.Names = output.Never
	if f.Names {
		opts.Names = output.Always
	}
	switch f.Style {
	case JSON:
		opts.Format.Syntax = output.JSON
		return config, nil
	case Counts:
		config.Reports = slices.Insert(config.Reports, 0, output.Report(output.Count))
	case Names:
		config.Reports = slices.Insert(config.Reports, 0, output.Report(output.NameIfSelected))
	case Patch:
		config.Reports = slices.Insert(config.Reports, 0, output.Report(patch.Report{}))
	case Pretty:
		opts.Format.NewLayout = pretty.New
	case Lines, OnlyMatching:
	default:
		return config, fmt.Errorf("sgrep: %d is not a Style", f.Style)
	}
	opts.Format.Numbers = f.Numbers
	opts.Format.OnlyMatching = f.Style == OnlyMatching
	opts.Format.Separate = true
	opts.Format.GroupSeparator = "--"
	if f.Color {
		opts.Format.Palette = output.NewPalette("")
	}
	config.Replace = f.Replace
	return config, nil
}

// A writerConsole writes the output to a writer, and keeps the errors.
type writerConsole struct {
	*bufio.Writer
	warn   warner
	faults []error
}

func (c *writerConsole) Report(m output.Message) {
	if err := c.warn.errorOf(m); err != nil && len(c.faults) < maxInputErrors {
		c.faults = append(c.faults, err)
	}
}
