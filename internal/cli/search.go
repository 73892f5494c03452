package cli

import (
	"errors"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// runSearch runs the search that the settings ask for, and returns the exit status.
func runSearch(s *settings, console *console) (status int, err error) {
	paceCollector(s)
	job, err := resolve(s, console)
	switch {
	case errors.Is(err, errNothingToSelect) && s.printsPart():
		return statusSelected, partial.WriteNone(reporter{console: console}, partial.ID(s.config.Shard))
	case errors.Is(err, errNothingToSelect):
		return statusNone, nil
	case err != nil:
		return statusTrouble, err
	case !job.PrintsPart():
		job.warn(console)
	}
	console.hints.beforeSearch(s, job.Plan)
	messages := reporter{console: console, noMessages: s.noMessages, windowed: s.readsTimes()}
	summary, err := job.execute(s, console, messages, func(summary *pipeline.Summary, elapsed time.Duration) {
		if job.Totals {
			_ = console.Flush() // a failure is kept, and reported at the end
			writeStats(os.Stderr, summary, elapsed, s.summary == 0 || s.summary == output.MatchCount)
		}
	})
	return statusOf(s, &summary, err)
}

// execute runs the job, and then calls finish. If a signal has ended the run, it does not return.
func (j *job) execute(s *settings, console *console, messages output.Console, finish func(*pipeline.Summary, time.Duration)) (pipeline.Summary, error) {
	ctx := console.untilSignal(&j.Config, j.coloured)
	defer console.obeySignal(ctx)

	run := pipeline.New(j.Plan, messages)
	if j.PrintsPart() {
		j.warnInPart(run)
	}
	start := time.Now()
	stopProgress := showProgress(&j.Config, run, console)
	summary, err := run.Execute(withTimeout(ctx, s.timeout, run, console))
	stopProgress()
	if err == nil {
		console.hints.afterSearch(&summary)
	}
	finish(&summary, time.Since(start))
	return summary, err
}

// statusOf returns the exit status of a run that has ended with the given error, or none.
func statusOf(s *settings, summary *pipeline.Summary, err error) (int, error) {
	switch {
	case summary.Answered:
		return statusSelected, nil
	case err != nil || summary.Failures > 0:
		return statusTrouble, withFlags(s.blameCondition(err))
	case summary.Selected, s.printsPart(): // a scheduler would take any other status for a failure
		return statusSelected, nil
	}
	return statusNone, nil
}
