package cli

import (
	"errors"
	"os"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/explain"
	"github.com/sgrep/sgrep/internal/input/network"
)

// pipeWidth is the width of a page that goes to no terminal.
const pipeWidth = 80

// page returns what --explain and --trace draw on.
func (s *settings) page(console *console) explain.Page {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 {
		width = pipeWidth
	}
	return explain.Page{Out: console, Width: width, Colour: s.coloured()}
}

// runExplain prints the plan of the search that the other flags ask for, and how
// each operand would be read.
func (s *settings) runExplain(console *console) (status int, err error) {
	switch {
	case s.json():
		return statusTrouble, errors.New("--explain prints text, and cannot go with --json")
	case s.config.ListFiles:
		return statusTrouble, errors.New("--explain needs a pattern, and cannot go with --files")
	}
	config, err := s.resolve(console)
	if err != nil {
		return statusTrouble, err
	}
	s.warn(console)
	page := s.page(console)
	for _, d := range s.defaults {
		page.Default(d.origin, d.String(), d.applied)
	}
	page.Plan(config.Pattern.Explain(), s.search.Algorithm)
	if config.Select.Query != nil {
		page.Query(config.Select.Query)
	}

	if len(s.operands)+len(config.Listen) > 0 {
		_ = console.WriteByte('\n') // a failure is kept, and reported at the end
	}
	for _, operand := range config.Operands[:len(s.operands)] { // only those that were written
		how, err := explain.Classify(config, &operand)
		if err == nil {
			page.Input(operand.Label(), how)
			page.Times(config, &operand)
			continue
		}
		status = statusTrouble
		if !s.noMessages {
			console.message(operand.Label() + ": " + describe(err))
		}
	}
	for _, url := range config.Listen {
		page.Input(network.Redact(url), "a stream for each sender")
	}
	return status, nil
}
