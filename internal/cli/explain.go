package cli

import (
	"errors"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/explain"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// pipeWidth is the width of a page that goes to no terminal.
const pipeWidth = 80

// newPage returns what --explain and --trace draw on.
func newPage(console *console, coloured bool) explain.Page {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 {
		width = pipeWidth
	}
	return explain.Page{Out: console, Width: width, Colour: coloured}
}

// runExplain prints the plan of the search that the other flags ask for, and how
// each operand would be read.
func runExplain(s *settings, console *console, front frontEnd) (status int, err error) {
	switch {
	case s.json():
		return statusTrouble, errors.New("--explain prints text, and cannot go with --json")
	case s.config.ListFiles:
		return statusTrouble, errors.New("--explain needs a pattern, and cannot go with --files")
	}
	job, err := front.resolve(s, console)
	if err != nil {
		return statusTrouble, err
	}
	job.warn(console)
	page := newPage(console, job.coloured)
	for _, d := range s.defaults {
		page.Default(d.origin, d.String(), d.applied)
	}
	page.Plan(job.Pattern.Explain(), job.Matching.Algorithm)
	if job.Select.Query != nil {
		page.Query(job.Pattern, job.Select)
	}
	if job.Related != "" {
		page.Related(job.Related)
	}

	named := slices.Concat(job.operands, s.listeners)
	if len(named) > 0 {
		_ = console.WriteByte('\n') // a failure is kept, and reported at the end
	}
	for _, each := range named {
		operand := each.Info()
		how, err := explain.Classify(job.Plan, operand)
		if err == nil {
			page.Input(operand.Name, how)
			page.Index(job.Plan, operand)
			page.Entries(job.Plan, operand)
			continue
		}
		status = statusTrouble
		if !s.noMessages {
			console.message(operand.Name + ": " + fsys.Describe(err))
		}
	}
	return status, nil
}
