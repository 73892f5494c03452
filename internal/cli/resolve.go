package cli

import (
	"cmp"
	"errors"
	"slices"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// errNothingToSelect tells that no line can be selected and nothing would be printed, so
// that, like GNU grep, sgrep does not even open the files.
var errNothingToSelect = errors.New("no line can be selected")

// A job is the settings, weighed against each other and the environment.
type job struct {
	*pipeline.Plan
	operands []source.Source // those that were written
	coloured bool
	warnings []string
}

// resolve completes the config with what only the command knows, and has the pipeline resolve it.
// It leaves the settings as they are.
func resolve(s *settings, console *console) (*job, error) {
	c := s.config
	if s.summary == output.FirstAnswer {
		c.Output.Format.Syntax = output.Text // -q goes with all that --json does not
	}
	sources, operands, err := patternsAndOperands(s)
	program := c.Converter.Program
	if err := cmp.Or(err, s.blame("pre", program, checkConverter(program)), checkStdin(s, operands)); err != nil {
		return nil, err
	}
	patterns, err := splitPatterns(sources, c.TextDecoding(), c.Matching.Multiline)
	if err != nil {
		return nil, err
	}
	c.Patterns = patterns.texts
	text := readingIn(currentLocale(), &c)
	if c.Matching.IgnoreAccents && text.matching.Bytes {
		return nil, errors.New("--ignore-accents needs a UTF-8 locale; for text in another encoding, give --encoding too")
	}
	c.Matching = text.matching
	c.PatternIsNotUTF8 = text.notUTF8
	c.Select.CheckUTF8 = !c.Raw && !c.EncodingGiven && !text.notUTF8 && (patterns.beyondASCII() || c.Matching.IgnoreAccents)

	// A live source is there to be read for as long as it sends, and figures need it all.
	unread := console.discards() && !s.isLive() && !c.Totals && !printsPart(s)
	queryWarnings, err := addQuestions(s, &c, console, unread)
	if err != nil {
		return nil, err
	}
	c.Reports = inParts(s, c.Reports) // only here, as shards do not compare the options of ripgrep's command line
	json := c.Output.Format.Syntax == output.JSON && !unread
	likeRipgrep := json && c.Syntax() == output.JSON
	j := &job{operands: operandSources(s, operands, likeRipgrep), coloured: !json && wantsColour(s.colour)}
	c.Sources, c.Files.ImplicitDot = allSources(s, j.operands, likeRipgrep)
	if len(c.Sources) > 1 || len(s.lists) > 0 {
		c.Output.Names = cmp.Or(c.Output.Names, output.Always)
	}
	if !likeRipgrep && !s.explain && selectsNothing(&c) {
		return nil, cmp.Or(withFlags(c.Check()), errNothingToSelect)
	}

	var paletteWarnings []string
	if j.coloured {
		c.Output.Format.Palette, paletteWarnings = paletteOfEnvironment()
		c.Output.Format.Links = s.links
	}
	c.Output.Format.Escape = console.terminal && !c.Raw
	c.Output.Format.OnlyUTF8 = c.Raw && !c.Matching.Bytes && c.Select.Binary != stage.BinaryIsText
	c.Output.LineBuffered = c.Output.LineBuffered || console.terminal
	c.Index = s.index.searchedIndex(console.name)
	c.OutputFile = console.regularFile()
	c.Progress = !s.noProgress && s.summary != output.FirstAnswer && console.errTerminal

	j.Plan, err = pipeline.Resolve(c)
	if e, ok := errors.AsType[*pipeline.OptionError](err); ok && e.Option == "replace" {
		return nil, s.blame("replace", *c.Replace, withFlags(err))
	}
	if err != nil {
		return nil, withFlags(patterns.locate(err))
	}
	j.warnings = slices.Concat(s.warnings, text.warnings, queryWarnings, j.Pattern.Warnings(), paletteWarnings)
	return j, nil
}

// addQuestions adds to a config what is asked beside its patterns: the filters and the reports.
func addQuestions(s *settings, c *pipeline.Config, console *console, unread bool) (warnings []string, _ error) {
	q, err := resolveQuery(s, c.PatternOptions())
	if err != nil {
		return nil, err
	}
	c.Select.Query = q.Query
	c.Claims = q.claims
	around := surroundings{unread: unread, zone: q.local, newSince: q.newSince}
	if c.Output.Format.Syntax != output.JSON || unread {
		around.screen = screenOf(console, c.Matching.Bytes)
	}
	around.terms, err = resolveGroups(s, c.PatternOptions())
	if err != nil {
		return nil, err
	}
	c.Reports = slices.Concat(c.Reports, s.reports(around))
	return q.warnings, nil
}

// selectsNothing reports whether no line can be selected, and nothing else is to be printed.
func selectsNothing(c *pipeline.Config) bool {
	switch {
	case c.Report() == output.NameIfUnselected, c.ListFiles, c.Select.Passthru:
		return false
	case c.Select.Invert:
		return c.SelectsNothing() || pipeline.OnlyEmpty(c.Patterns) && c.Matching.Extent == search.Anywhere
	}
	return c.SelectsNothing() || len(c.Patterns) == 0
}

func (j *job) warn(console *console) {
	for _, warning := range j.warnings {
		console.message("warning: " + warning)
	}
}
