package cli

import (
	"errors"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// runSearch runs the search that the settings ask for, and returns the exit status.
func (s *settings) runSearch(console *console) (status int, err error) {
	paceCollector(s.hasLiveFlags())
	config, err := s.resolve(console)
	if errors.Is(err, errFutile) {
		return statusNone, nil
	}
	if err != nil {
		return statusTrouble, err
	}
	s.warn(console)
	ctx := console.untilSignal(config, s.coloured())
	defer console.obeySignal(ctx)

	run := pipeline.New(config, reporter{console: console, noMessages: s.noMessages, windowed: s.readsTimes()})
	start := time.Now()
	stopProgress := showProgress(config, run, console)
	summary, err := run.Execute(withTimeout(ctx, s.timeout, run, console))
	stopProgress()
	if config.Totals {
		_ = console.Flush() // a failure is kept, and reported at the end
		report := config.Output.Report
		writeStats(os.Stderr, &summary, time.Since(start), report == output.Lines || report == output.MatchCount)
	}

	switch {
	case summary.Answered:
		return statusSelected, nil
	case err != nil || summary.Failures > 0:
		return statusTrouble, err
	case summary.Selected:
		return statusSelected, nil
	}
	return statusNone, nil
}

func (s *settings) warn(console *console) {
	for _, warning := range s.warnings {
		console.message("warning: " + warning)
	}
}
