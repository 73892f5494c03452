package cli

import (
	"cmp"
	"errors"
	"os/signal"
	"syscall"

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

// runAsRipgrep runs a command line of ripgrep's, in which sgrep's own long flags may stand too. It returns
// the exit status. As for ripgrep, a closed pipe is no trouble.
func runAsRipgrep(console *console, args []string) int {
	signal.Ignore(syscall.SIGPIPE)
	front := new(ripgrepFrontEnd)
	status, err := runRipgrepCommand(console, args, front)
	switch err = cmp.Or(err, console.Flush()); {
	case err == nil:
		return status
	case !errors.Is(err, syscall.EPIPE):
		fatalAsRipgrep(console, err)
	case !front.failed:
		return statusSelected
	}
	return statusTrouble
}

func runRipgrepCommand(console *console, args []string, front *ripgrepFrontEnd) (status int, err error) {
	if err := checkProcess(); err != nil {
		return statusTrouble, err
	}
	command, err := ripgrep.Parse(args, foreignFlags)
	if err != nil {
		return statusTrouble, err
	}
	for _, note := range command.Notes() {
		console.message(note)
	}
	if written, err := command.WritePage(console, version()); written {
		return statusSelected, err
	}
	s, err := applyForeignFlags(command.Foreign)
	if err != nil {
		return statusTrouble, err
	}
	s.noMessages = command.NoMessages()
	front.command = command
	switch {
	case s.index.update, s.index.drop:
		s.operands, err = command.FillForIndexing(&s.config, ripgrepSurroundings(s, console))
		if err != nil {
			return statusTrouble, err
		}
		return runIndexing(s, console)
	case s.explain:
		return runExplain(s, console, front)
	}
	return runSearch(s, console, front)
}

// A ripgrepFrontEnd goes with the settings that come of sgrep's own flags alone.
type ripgrepFrontEnd struct {
	command *ripgrep.Command
	failed  bool // whether an input could not be searched
}

func (r *ripgrepFrontEnd) resolve(s *settings, console *console) (*job, error) {
	c := s.config
	c.OutputFile = console.regularFile()
	if err := r.command.Fill(&c, ripgrepSurroundings(s, console)); err != nil {
		return nil, err
	}
	warnings, err := addQuestions(s, &c, console, false)
	if err != nil {
		return nil, err
	}
	if !c.ListFiles && !s.explain && (c.SelectsNothing() || len(c.Patterns) == 0 && !c.Select.Invert) {
		return nil, errNothingToSelect
	}
	c.Index = s.index.searchedIndex(console.name)
	c.Progress = s.line.has("progress") && !s.noProgress && console.errTerminal
	j := &job{coloured: c.Output.Format.Palette != output.Palette{}, warnings: warnings}
	if !c.Files.ImplicitDot {
		j.operands = c.Sources[:len(c.Sources)-len(flagSources(s))]
	}
	j.Plan, err = pipeline.Resolve(c)
	return j, withFlags(err)
}

func (r *ripgrepFrontEnd) reporter(s *settings, console *console) output.Console {
	return ripgrepReporter{console: console, front: r, own: grepFrontEnd{}.reporter(s, console)}
}

func (r *ripgrepFrontEnd) conclude(_ *settings, console *console, end *ending) {
	if end.err != nil || end.job.PrintsPart() {
		return
	}
	for _, note := range r.command.Judge(&end.job.Config, &end.summary) {
		console.paragraph(note)
	}
	printed := console.stdout.written.Load() + int64(console.Buffered())
	r.command.Finish(console, &end.job.Config, end.summary.Totals.Tally, printed, end.elapsed)
}

func ripgrepSurroundings(s *settings, console *console) ripgrep.Surroundings {
	around := ripgrep.Surroundings{
		Terminal:   console.terminal,
		Message:    console.message,
		Operand:    func(text string) source.Source { return source.Path(text) },
		Sources:    flagSources(s),
		NoPattern:  s.line.asksLog(),
		OwnReports: len(s.reports(surroundings{})) > 0 && !s.patch, // a patch has the lines as they would be printed
	}
	if len(s.line.settings) > 0 { // a command that ripgrep would take never reaches the network
		around.Operand = func(text string) source.Source { return operandSources(s, []string{text}, false)[0] }
	}
	return around
}
