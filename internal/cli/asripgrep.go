package cli

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/cli/ripgrep"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// ripgrepName is the name of the link through which sgrep takes ripgrep's command line. So it does after ripgrepFlag.
const (
	ripgrepName = "rg"
	ripgrepFlag = "--rg"
)

// runAsRipgrep runs a command line of ripgrep's, in which sgrep's own long flags may stand too.
func runAsRipgrep(console *console, args []string) (status int, err error) {
	command, err := ripgrep.Parse(args, lookUpOwnFlag)
	if err != nil {
		return statusTrouble, err
	}
	for _, warning := range command.Warnings {
		console.message(warning)
	}
	if written, err := command.WritePage(console, version()); written {
		return statusSelected, err
	}
	s, err := applyOwnFlags(command.Foreign)
	if err != nil {
		return statusTrouble, err
	}
	s.noMessages = command.NoMessages()
	paceCollector(s)
	job, err := resolveAsRipgrep(command, s, console)
	if errors.Is(err, errNothingToSelect) {
		return statusNone, nil
	}
	if err != nil {
		return statusTrouble, err
	}
	job.warn(console)
	messages := reporter{console: console, noMessages: s.noMessages, windowed: s.readsTimes()}
	summary, err := job.execute(s, console, messages, func(summary *pipeline.Summary, elapsed time.Duration) {
		command.Finish(console, summary, elapsed)
	})
	return statusOf(s, &summary, err)
}

func lookUpOwnFlag(name string) (known, needsValue bool) {
	for _, f := range allFlags() {
		if f.own && f.long == name {
			return true, f.arg != "" && f.implied == ""
		}
	}
	return false, false
}

// applyOwnFlags returns the settings that come of sgrep's own flags alone.
func applyOwnFlags(args []string) (*settings, error) {
	if len(args) == 0 {
		return defaultSettings(ripgrepName), nil
	}
	line, err := normalise(allFlags(), args, false)
	if err != nil {
		return nil, err
	}
	p := parser{name: ripgrepName, line: line, files: make(flagFiles)}
	return p.settingsWith(nil)
}

// resolveAsRipgrep has the command fill the config in which sgrep's own flags have had their say.
func resolveAsRipgrep(command *ripgrep.Command, s *settings, console *console) (*job, error) {
	c := s.config
	err := command.Fill(&c, ripgrep.Surroundings{
		Terminal:   console.terminal,
		Message:    console.message,
		Operand:    func(text string) source.Source { return source.Path(text) },
		Sources:    flagSources(s),
		NoPattern:  s.line.asksLog(),
		OwnReports: len(s.reports(surroundings{})) > 0,
	})
	if err != nil {
		return nil, err
	}
	q, err := resolveQuery(s, c.PatternOptions())
	if err != nil {
		return nil, err
	}
	c.Select.Query = q.Query
	c.Claims = append(c.Claims, q.claims...)
	around := surroundings{zone: q.local, newSince: q.newSince}
	if c.Output.Format.Syntax != output.JSON {
		around.screen = screenOf(console, c.Matching.Bytes)
	}
	around.terms, err = resolveGroups(s, c.PatternOptions())
	if err != nil {
		return nil, err
	}
	c.Reports = slices.Concat(c.Reports, s.reports(around))
	if !c.ListFiles && (c.SelectsNothing() || len(c.Patterns) == 0 && !c.Select.Invert) {
		return nil, cmp.Or(withFlags(c.Check()), errNothingToSelect)
	}
	c.Index = s.index.searchedIndex(console.name)
	c.OutputFile = console.regularFile()
	j := &job{coloured: c.Output.Format.Palette != output.Palette{}, warnings: q.warnings}
	j.Plan, err = pipeline.Resolve(c)
	return j, withFlags(err)
}
