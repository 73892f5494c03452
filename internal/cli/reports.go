package cli

import (
	"os"
	"time"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/totals"
)

// reports returns those that the flags ask for. Each overrides those below it, unless they
// cannot go together. unread tells that the output goes nowhere.
func (s *settings) reports(unread bool, screen *totals.Screen, zone *time.Location) (asked []output.Report) {
	for _, row := range []struct {
		given  bool
		report output.Report
	}{
		{unread, max(s.summary, output.Nothing)},
		{s.summary != 0, s.summary},
		{s.top > 0, totals.Top{Rows: s.top, Screen: screen}},
		{s.histogram, totals.Histogram{Step: s.step, Zone: zone, Screen: screen}},
		{s.merge, output.Merged{}},
	} {
		if row.given {
			asked = append(asked, row.report)
		}
	}
	return asked
}

// screenOf returns what charts are drawn on, or nil if the output is no terminal.
func screenOf(console *console, bytewise bool) *totals.Screen {
	if !console.terminal {
		return nil
	}
	return &totals.Screen{Size: screenSize, ASCII: bytewise || !currentLocale().isUTF8()}
}

func screenSize() (width, height int) {
	width, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 || height == 0 {
		return 80, 24
	}
	return width, height
}
