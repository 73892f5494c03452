package pipeline

import (
	"io/fs"
	"runtime"
	"slices"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// A Plan is a config that has been checked and completed. A run does not change it.
type Plan struct {
	Config
	Inputs source.Options

	report output.Report
	needs  output.Needs
}

// Resolve checks a config, compiles its patterns, and works out what each stage is to do. The error
// may be a [*conflict.Error], a [*search.SyntaxError] or an [*OptionError].
func Resolve(c Config) (_ *Plan, err error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	if c.Pattern == nil {
		c.Pattern, err = search.Compile(c.Patterns, c.PatternOptions())
		if err != nil {
			return nil, err
		}
	}
	if c.Replace != nil {
		c.Output.Format.Replace, err = output.NewTemplate(*c.Replace, c.Pattern)
		if err != nil {
			return nil, &OptionError{Option: "replace", Err: err}
		}
	}
	if c.Threads <= 0 {
		c.Threads = runtime.GOMAXPROCS(0)
	}
	p := &Plan{Config: c, report: c.Report()}
	p.needs = p.report.Needs(&c.Output)
	p.Output = outputOptions(&c, &p.needs)
	p.Select = stageOptions(&c, &p.Output.Format, &p.needs)
	p.Inputs = sourceOptions(&p.Config)
	return p, nil
}

// outputOptions returns how the report prints, with what it must know of the selection.
func outputOptions(c *Config, needs *output.Needs) output.Options {
	opts := c.Output
	f := &opts.Format
	f.Syntax = c.Syntax()
	if needs.Detail != output.WholeLines && !needs.Rows {
		f.Syntax = output.Text
	}
	json := f.Syntax == output.JSON
	opts.CountMatches = c.Totals || json
	opts.Threads = c.Threads
	if c.Context != (Context{}) {
		opts.Context = new(max(c.Context.side(c.Context.Before), c.Context.side(c.Context.After)))
	}
	opts.Passthru = c.Select.Passthru
	opts.SkipBinary = c.Select.Binary == stage.SkipBinary
	f.Numbers = f.Numbers || f.Columns || json
	f.Separate = f.Separate && c.Context != Context{} && !c.Select.Passthru && !json
	f.Heading = f.Heading && !f.EachMatch && f.Syntax == output.Text
	f.Terminator = c.Pattern.Terminator()
	f.Multiline = c.Pattern.Multiline()
	f.Invert = c.Select.Invert
	f.Required = c.Select.Query != nil && len(c.Select.Query.And) > 0
	return opts
}

// stageOptions returns which lines are selected, and how little will do for the report.
func stageOptions(c *Config, f *output.Format, needs *output.Needs) stage.Options {
	opts := c.Select
	opts.Threads = c.Threads
	opts.Before = c.Context.side(c.Context.Before)
	opts.After = c.Context.side(c.Context.After)
	if c.MaxCount != nil {
		opts.MaxCount = *c.MaxCount
	}
	opts.Numbers = f.Numbers || f.Links != nil || needs.Numbers
	opts.JoinLines = f.Syntax == output.JSON || f.Replace != nil
	opts.PartsAsWhole = c.PrintsPart()
	opts.Times = needs.Times
	opts.Fields = needs.Fields
	if needs.Filter != nil {
		opts.Filters = append(slices.Clip(opts.Filters), needs.Filter)
	}
	switch needs.Detail {
	case output.AnySelected:
		// With a MaxCount, an inherited file must be left after that many lines, seen or not.
		opts.Any = opts.MaxCount <= 0 || !c.asksFirst(output.Nothing)
	case output.MatchesCount, output.SelectedParts:
		opts.Before = 0
		if !opts.SelectedInContext || opts.MaxCount <= 0 || opts.Passthru {
			opts.After = 0
		}
		opts.Passthru = false
		opts.Functions = false
		if opts.Binary == stage.HideBinary {
			opts.Binary = stage.SplitBinary // the lines are those of a count, and none is printed
		}
	case output.SelectedCount, output.WholeLines:
	}
	return opts
}

func sourceOptions(c *Config) source.Options {
	opts := source.Options{
		Files:      &c.Files,
		Recursive:  c.Recursive(),
		Order:      c.Order,
		Follow:     c.Follow,
		Dialer:     c.Dialer,
		Decoding:   c.TextDecoding(),
		Terminator: c.Pattern.Terminator(),
	}
	opts.Dialer.Raw = c.Raw
	opts.Decoding.Archives = c.Files.Archives
	opts.Decoding.SplitAtCR = opts.Decoding.SplitAtCR && c.Pattern.CRLF()
	opts.Decoding.Threads = c.Threads
	return opts
}

// forbiddenInput returns the output file if it must not be read. It may be read if nothing
// is printed of it, or one selected line. All other lines, or a record, might never end.
func (p *Plan) forbiddenInput() fs.FileInfo {
	s := &p.Select
	oneLine := s.MaxCount == 1 && !s.Passthru && !p.Pattern.Multiline() && (s.Query == nil || !s.Query.Records)
	if p.needs.Detail < output.SelectedParts || oneLine {
		return nil
	}
	return p.OutputFile
}

// last returns how many selected lines are wanted of the end of a file, if the rest need not be read.
func (p *Plan) last() int64 {
	if p.needs.Detail != output.WholeLines || p.SelectsNothing() || p.Pattern.Multiline() {
		return 0
	}
	return p.Output.Last
}

// access returns how each file is expected to be read.
func (p *Plan) access() source.Access {
	s := &p.Select
	switch {
	case p.ListFiles || p.SelectsNothing():
		return source.NoAccess
	case p.last() > 0 || p.Files.Archives: // a zip archive has its index at the end
		return source.BothEnds
	case s.Any || s.MaxCount > 0 || s.Query != nil && s.Query.Sorted:
		return source.StartFirst
	}
	return source.Whole
}

// needsStart reports whether what is made of a line depends on all that comes before it.
func (p *Plan) needsStart() bool {
	return p.Select.Numbers || p.Output.Format.Offsets || p.ReadsTimes() || p.Select.ReadsEntries() || p.Select.Query != nil && p.Select.Query.Records
}
