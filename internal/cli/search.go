package cli

import (
	"errors"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// runSearch runs the search that the settings ask for, and returns the exit status.
func runSearch(s *settings, console *console) (status int, err error) {
	paceCollector(s)
	job, err := resolve(s, console)
	if errors.Is(err, errNothingToSelect) {
		return statusNone, nil
	}
	if err != nil {
		return statusTrouble, err
	}
	job.warn(console)
	console.hints.beforeSearch(s, job.Plan)
	ctx := console.untilSignal(&job.Config, job.coloured)
	defer console.obeySignal(ctx)

	run := pipeline.New(job.Plan, reporter{console: console, noMessages: s.noMessages, windowed: s.readsTimes()})
	start := time.Now()
	stopProgress := showProgress(&job.Config, run, console)
	summary, err := run.Execute(withTimeout(ctx, s.timeout, run, console))
	stopProgress()
	if err == nil {
		console.hints.afterSearch(&summary)
	}
	if job.Totals {
		_ = console.Flush() // a failure is kept, and reported at the end
		writeStats(os.Stderr, &summary, time.Since(start), s.summary == 0 || s.summary == output.MatchCount)
	}

	switch {
	case summary.Answered:
		return statusSelected, nil
	case err != nil || summary.Failures > 0:
		return statusTrouble, withFlags(s.blameCondition(err))
	case summary.Selected:
		return statusSelected, nil
	}
	return statusNone, nil
}
