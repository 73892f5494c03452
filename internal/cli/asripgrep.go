package cli

import (
	"cmp"
	"errors"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/cli/ripgrep"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// sgrep takes ripgrep's command line under this name, or after this first argument.
const (
	ripgrepName = "rg"
	ripgrepFlag = "--rg"
)

// A ripgrepRun is a command line of ripgrep's, in which sgrep's own long flags may stand too.
type ripgrepRun struct {
	console  *console
	command  *ripgrep.Command
	own      *settings // what comes of sgrep's own flags alone
	failures bool      // whether an input could not be searched
}

// runAsRipgrep returns the exit status. As for ripgrep, a closed pipe is no trouble.
func runAsRipgrep(console *console, args []string) int {
	signal.Ignore(syscall.SIGPIPE)
	r := ripgrepRun{console: console}
	status, err := r.run(args)
	switch err = cmp.Or(err, console.Flush()); {
	case err == nil:
		return status
	case !errors.Is(err, syscall.EPIPE):
		r.fatal(err)
	case !r.failures:
		return statusSelected
	}
	return statusTrouble
}

func (r *ripgrepRun) run(args []string) (status int, err error) {
	if err := checkProcess(); err != nil {
		return statusTrouble, err
	}
	r.command, err = ripgrep.Parse(args, foreignFlags)
	if err != nil {
		return statusTrouble, err
	}
	for _, note := range r.command.Notes() {
		r.console.message(note)
	}
	if written, err := r.command.WritePage(r.console, version()); written {
		return statusSelected, err
	}
	r.own, err = applyForeignFlags(r.command.Foreign)
	if err != nil {
		return statusTrouble, err
	}
	s := r.own
	s.noMessages = r.command.NoMessages()
	switch {
	case s.index.update, s.index.drop:
		s.operands, err = r.command.FillForIndexing(&s.config, r.surroundings())
		if err != nil {
			return statusTrouble, err
		}
		return runIndexing(s, r.console)
	case s.explain:
		return runExplain(s, r.console, r.resolve)
	}
	return r.search()
}

func (r *ripgrepRun) search() (status int, err error) {
	paceCollector(r.own)
	job, err := r.resolve(r.own, r.console)
	if errors.Is(err, errNothingToSelect) {
		return statusNone, nil
	}
	if err != nil {
		return statusTrouble, err
	}
	job.warn(r.console)
	summary, err := job.execute(r.own, r.console, ripgrepReporter{r.console, r}, func(summary *pipeline.Summary, elapsed time.Duration) {
		printed := r.console.stdout.written.Load() + int64(r.console.Buffered())
		r.command.Finish(r.console, &job.Config, summary.Totals.Tally, printed, elapsed)
	})
	if err != nil {
		return statusTrouble, withFlags(r.own.blameCondition(err))
	}
	verdict := r.command.Judge(&job.Config, &summary)
	for _, note := range verdict.Notes {
		r.console.paragraph(note)
	}
	switch {
	case verdict.Failed:
		return statusTrouble, nil
	case verdict.Found:
		return statusSelected, nil
	}
	return statusNone, nil
}

func (r *ripgrepRun) surroundings() ripgrep.Surroundings {
	s := r.own
	around := ripgrep.Surroundings{
		Terminal:   r.console.terminal,
		Message:    r.console.message,
		Operand:    func(text string) source.Source { return source.Path(text) },
		Sources:    flagSources(s),
		NoPattern:  s.line.asksLog(),
		OwnReports: len(s.reports(surroundings{})) > 0,
	}
	if len(r.command.Foreign) > 0 { // a command that ripgrep would take never reaches the network
		around.Operand = func(text string) source.Source { return operandSources(s, []string{text}, false)[0] }
	}
	return around
}

// resolve is a [resolver]. The command fills the config in which sgrep's own flags have had their say.
func (r *ripgrepRun) resolve(s *settings, console *console) (*job, error) {
	c := s.config
	c.OutputFile = console.regularFile()
	if err := r.command.Fill(&c, r.surroundings()); err != nil {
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
	if !c.ListFiles && !s.explain && (c.SelectsNothing() || len(c.Patterns) == 0 && !c.Select.Invert) {
		return nil, errNothingToSelect
	}
	c.Index = s.index.searchedIndex(console.name)
	c.Progress = s.line.has("progress") && !s.noProgress && console.errTerminal
	j := &job{coloured: c.Output.Format.Palette != output.Palette{}, warnings: q.warnings}
	if !c.Files.ImplicitDot {
		j.operands = c.Sources[:len(c.Sources)-len(flagSources(s))]
	}
	j.Plan, err = pipeline.Resolve(c)
	return j, withFlags(err)
}
