package cli

import (
	"os"
	"time"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/largest"
	"github.com/sgrep/sgrep/internal/output/table"
	"github.com/sgrep/sgrep/internal/output/templates"
	"github.com/sgrep/sgrep/internal/output/totals"
)

// surroundings are what reports are told beside the settings. The zero value serves to ask what they need.
type surroundings struct {
	unread   bool           // whether the output goes nowhere
	screen   *table.Screen  // nil unless it is for a person at a terminal
	zone     *time.Location // the local one, if times are read
	newSince time.Time      // zero if it is not given
}

// reports returns those that the flags ask for. Each overrides those below it, unless they
// cannot go together.
func (s *settings) reports(around surroundings) (asked []output.Report) {
	for _, row := range []struct {
		given  bool
		report output.Report
	}{
		{around.unread, max(s.summary, output.Nothing)},
		{s.summary != 0, s.summary},
		{s.entries.templates, templates.Report{Rows: s.top, NewSince: around.newSince, Screen: around.screen}},
		{s.entries.largest != "", largest.Report{Field: s.entries.largest, Rows: s.top, Screen: around.screen}},
		{!s.entries.takeTop() && s.top > 0, totals.Top{Rows: s.top, Screen: around.screen}},
		{s.histogram, totals.Histogram{Step: s.step, Zone: around.zone, Screen: around.screen}},
		{s.merge, output.Merged{}},
	} {
		if row.given {
			asked = append(asked, row.report)
		}
	}
	return asked
}

// screenOf returns what charts are drawn on, or nil if the output is no terminal.
func screenOf(console *console, bytewise bool) *table.Screen {
	if !console.terminal {
		return nil
	}
	return &table.Screen{Size: screenSize, ASCII: bytewise || !currentLocale().isUTF8()}
}

func screenSize() (width, height int) {
	width, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 || height == 0 {
		return 80, 24
	}
	return width, height
}
