package ripgrep

import (
	"cmp"
	"io"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/rg"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// fillOutput comes last, when the rest of the config is known. It leaves unset what has no effect in the mode.
func fillOutput(c *Command, config *pipeline.Config, around Surroundings) {
	o, f := &c.output, &config.Output.Format
	d := new(o.dialect)
	d.LineEnd = c.lineEnd()
	f.Dialect = d
	f.NullAfterName = o.nullAfterName
	f.Escape = around.Terminal
	config.Output.Names = o.names
	if len(config.Sources) > 1 || slices.ContainsFunc(around.Sources, isList) || o.vimgrep {
		config.Output.Names = cmp.Or(o.names, output.Always)
	}
	config.Output.LineBuffered = holds(o.lineBuffered, around.Terminal)
	config.Totals = config.Totals || c.endsWithFigures()
	config.Output.CountMatches = config.Totals

	if c.mode != printJSON {
		o.colour.fill(f, d, around.Terminal)
	}
	summary := c.summary(config)
	switch {
	case summary != 0:
		d.AtLeastOneMatch = true
		config.Reports = append(config.Reports, summary)
		if !around.OwnReports {
			config.Replace = nil
		}
		if config.MaxCount != nil && !around.OwnReports { // the lines that match in the last context count too
			config.Context.After = cmp.Or(o.context.After, o.context.Around)
		}
	case c.mode == printJSON:
		f.Syntax = output.JSON
		d.Unnumbered = o.numbers == output.Never
		f.Numbers = o.numbers == output.Always
		f.Offsets = o.offsets
		o.fillContext(config)
	case c.mode == printLines:
		o.fillLines(config, around)
		d.Unnumbered = !f.Numbers
		o.fillContext(config)
	}
	config.Select.JoinNeighbours = summary == 0 && !around.OwnReports && showsNeighbours(config, d)
}

func isList(s source.Source) bool {
	_, is := s.(source.List)
	return is
}

func (c *Command) lineEnd() string {
	switch {
	case c.mode == listFiles:
	case c.patterns.crlf:
		return "\r\n"
	case c.patterns.nullData:
		return "\x00"
	}
	return "\n"
}

func (c *Command) endsWithFigures() bool {
	return c.mode == printJSON || c.output.stats && c.mode != listFiles
}

// summary returns what takes the place of the lines, or 0.
func (c *Command) summary(config *pipeline.Config) output.Summary {
	o := &c.output
	switch {
	case o.quiet && (c.endsWithFigures() || c.mode == listNotMatching):
		return output.Nothing
	case o.quiet:
		return output.FirstAnswer
	case c.mode == listMatching:
		return output.NameIfSelected
	case c.mode == listNotMatching:
		return output.NameIfUnselected
	case c.mode != countLines && c.mode != countMatches:
		return 0
	case !config.Select.Invert && (c.mode == countMatches || o.onlyMatching || config.Pattern.Multiline()):
		return output.MatchCount
	}
	return output.Count
}

// fillLines leaves out those defaults of a terminal that one of sgrep's own flags could not go with.
func (o *outputSettings) fillLines(config *pipeline.Config, around Surroundings) {
	f := &config.Output.Format
	_, isStdin := config.Sources[0].(source.Inherited)
	onlyStdin := isStdin && len(config.Sources) == 1
	f.Columns = holds(o.columns, o.vimgrep)
	f.Numbers = holds(o.numbers, around.Terminal && !onlyStdin || f.Columns || o.vimgrep)
	f.Heading = holds(o.heading, around.Terminal && !around.OwnReports && config.Shard.Count == 0) && !o.vimgrep
	f.Offsets = o.offsets
	f.EachMatch = o.vimgrep
	f.OnlyMatching = o.onlyMatching
	f.MaxColumns = o.maxColumns
}

// fillContext takes context of no lines for none.
func (o *outputSettings) fillContext(config *pipeline.Config) {
	f, none := &config.Output.Format, new(int64)
	config.Select.Passthru = o.passthru
	if lines := o.context; *cmp.Or(lines.Before, lines.Around, none) > 0 || *cmp.Or(lines.After, lines.Around, none) > 0 {
		config.Context = lines
	} else {
		config.Output.Context = cmp.Or(lines.Before, lines.After, lines.Around) // for a patch, none is not the default
	}
	f.Separate = o.groupSeparator != nil
	if f.Separate {
		f.GroupSeparator = *o.groupSeparator
	}
}

// showsNeighbours reports whether the output would show how ripgrep groups the lines of matches that span several: selected
// ones that follow each other are one, and those of context are apart. Elsewhere that is spared, as a line would wait for the next.
func showsNeighbours(config *pipeline.Config, d *rg.Dialect) bool {
	f := &config.Output.Format
	if f.Fields != nil || f.NewLayout != nil || config.Output.Last > 0 {
		return false
	}
	columnOfFirst := (f.Columns || d.Links != nil) && (!f.EachMatch || f.OnlyMatching)
	matchInContext := config.Context != pipeline.Context{} && (config.Select.Invert || config.MaxCount != nil)
	return f.Syntax == output.JSON || config.Replace != nil || f.MaxColumns > 0 || columnOfFirst || matchInContext
}

// Finish writes what follows the output of a search, which has come to so many bytes.
func (c *Command) Finish(w io.Writer, config *pipeline.Config, totals output.Tally, printed int64, elapsed time.Duration) {
	_, isSummary := config.Report().(output.Summary)
	_, isLines := config.Report().(output.Lines)
	switch {
	case !c.endsWithFigures():
	case c.mode == printJSON:
		if isSummary || isLines && config.Syntax() == output.JSON { // and not rows of sgrep's own
			rg.WriteJSONFigures(w, totals)
		}
	default:
		totals.CountedLines = cmp.Or(totals.CountedLines, totals.Selected) // sgrep's own reports have only those
		if !isSummary {
			totals.Printed = printed - totals.Markup
		}
		rg.WriteFigures(w, totals, elapsed)
	}
}
