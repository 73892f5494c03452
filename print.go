package sgrep

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A Format says how [Searcher.Print] prints. The zero value is the selected lines alone.
type Format struct {
	Style Style

	Names   bool // put the input's name before each line or count
	Numbers bool // and the line's number
	Color   bool // use GNU grep's colours

	// Replace, if set, is printed in place of each match. In it, $0 is the match, $1 a
	// group and $$ a dollar sign.
	Replace *string
}

// A Style is what is printed.
type Style uint8

// The styles, with the command's flag for each.
const (
	Lines        Style = iota
	OnlyMatching       // -o
	JSON               // --json, which takes no notice of the rest of a Format
	Counts             // -c
	Names              // -l
)

// maxInputErrors is the most errors of inputs that Print keeps.
const maxInputErrors = 1000

// Print searches the inputs, and writes to w what the command would print. It reports whether
// any line was selected. Lines may be larger than memory, and those of live input are written at once.
//
// The error joins an [*InputError] for each input that had one (the first thousand), any
// error from w, and the cause of ctx's end if that ended the search.
func (s *Searcher) Print(ctx context.Context, w io.Writer, format Format, inputs ...Input) (selected bool, _ error) {
	out, err := format.options(&s.config)
	if err != nil {
		return false, err
	}
	config := s.configFor(inputs, out)
	if file, ok := w.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			config.OutputFile = info
		}
	}
	console := &writerConsole{Writer: bufio.NewWriter(w), warn: s.warn}
	summary, err := pipeline.New(config, console).Execute(ctx)
	if err == nil {
		err = console.Flush()
	}
	return summary.Selected, errors.Join(append(console.faults, err, context.Cause(ctx))...)
}

func (f *Format) options(config *pipeline.Config) (opts output.Options, err error) {
	opts.Names = output.Never
	if f.Names {
		opts.Names = output.Always
	}
	switch f.Style {
	case JSON:
		opts.Format = output.Format{Syntax: output.JSON, Numbers: true}
		return opts, nil
	case Counts:
		opts.Report = output.Count
	case Names:
		opts.Report = output.NameIfSelected
	case Lines, OnlyMatching:
	default:
		return opts, fmt.Errorf("sgrep: %d is not a Style", f.Style)
	}
	opts.Format = output.Format{
		Numbers:        f.Numbers,
		OnlyMatching:   f.Style == OnlyMatching,
		Separate:       config.Select.Before > 0 || config.Select.After > 0,
		GroupSeparator: "--",
	}
	if f.Color {
		opts.Format.Palette = output.NewPalette("")
	}
	if f.Replace != nil {
		opts.Format.Replace, err = output.ParseTemplate(*f.Replace, config.Pattern.Groups())
	}
	return opts, err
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
