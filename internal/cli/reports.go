package cli

import (
	"os"
	"time"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/inventory"
	"github.com/sgrep/sgrep/internal/output/largest"
	"github.com/sgrep/sgrep/internal/output/patch"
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
	terms    []calc.Term    // with their patterns, if those have been compiled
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
		{s.entries.listFields, inventory.Report{Rows: s.top, Screen: around.screen}},
		{s.entries.templates, templates.Report{Rows: s.top, NewSince: around.newSince, Screen: around.screen}},
		{s.entries.largest != "", largest.Report{Field: s.entries.largest, Rows: s.top, Screen: around.screen}},
		{s.asksTop(), totals.Top{Common: s.commonToTotals(around)}},
		{s.groups.given() || s.histogram, s.groupsReport(around)},
		{s.merge, output.Merged{}},
		{s.patch, patch.Report{}},
	} {
		if row.given {
			asked = append(asked, row.report)
		}
	}
	return asked
}

// asksTop reports whether --top is a report, and not the number of rows of another.
func (s *settings) asksTop() bool { return s.top > 0 && !s.entries.takeTop() && !s.groups.given() }

func (s *settings) commonToTotals(around surroundings) totals.Common {
	return totals.Common{Rows: s.top, NewSince: around.newSince, Screen: around.screen}
}

func (s *settings) groupsReport(around surroundings) totals.Groups {
	g := totals.Groups{
		Common:    s.commonToTotals(around),
		By:        s.groups.by,
		Terms:     s.groups.terms,
		Histogram: s.histogram,
		Step:      s.step,
		Zone:      around.zone,
		LogZone:   s.log.Zone,
		Records:   s.log.Records,
	}
	if around.terms != nil {
		g.Terms = around.terms
	}
	return g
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
