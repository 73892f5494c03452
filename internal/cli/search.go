package cli

import (
	"errors"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A frontEnd is what differs between the two command lines, once their flags are applied.
type frontEnd interface {
	resolve(*settings, *console) (*job, error)

	// reporter returns what words the messages of the search.
	reporter(*settings, *console) output.Console

	// conclude writes what follows the output. It may change the summary, from which the exit status follows.
	conclude(*settings, *console, *ending)
}

// An ending is what has come of a job.
type ending struct {
	job     *job
	summary pipeline.Summary
	elapsed time.Duration
	err     error
}

// grepFrontEnd is that of sgrep's own command line.
type grepFrontEnd struct{}

func (grepFrontEnd) resolve(s *settings, console *console) (*job, error) { return resolve(s, console) }

func (grepFrontEnd) reporter(s *settings, console *console) output.Console {
	return reporter{console: console, noMessages: s.noMessages, windowed: s.readsTimes()}
}

func (grepFrontEnd) conclude(s *settings, console *console, end *ending) {
	if end.job.Totals {
		_ = console.Flush() // a failure is kept, and reported at the end
		writeStats(os.Stderr, &end.summary, end.elapsed, s.summary == 0 || s.summary == output.MatchCount)
	}
}

// runSearch runs the search that the settings ask for, and returns the exit status.
func runSearch(s *settings, console *console, front frontEnd) (status int, err error) {
	paceCollector(s)
	job, err := front.resolve(s, console)
	switch {
	case errors.Is(err, errNothingToSelect) && printsPart(s):
		return statusSelected, partial.WriteNone(reporter{console: console}, s.config.Shard)
	case errors.Is(err, errNothingToSelect):
		return statusNone, nil
	case err != nil:
		return statusTrouble, err
	case !job.PrintsPart():
		job.warn(console)
	}
	console.hints.beforeSearch(s, job.Plan)
	ctx := console.untilSignal(&job.Config, job.coloured)
	defer console.obeySignal(ctx)

	messages := &outageReporter{Console: front.reporter(s, console)}
	run := pipeline.New(job.Plan, messages)
	if job.PrintsPart() {
		job.warnInPart(run)
	}
	end, start := ending{job: job}, time.Now()
	stopProgress := showProgress(&job.Config, run, console)
	end.summary, end.err = run.Execute(withTimeout(ctx, s.timeout, run, console))
	stopProgress()
	messages.nameRange()
	end.elapsed = time.Since(start)
	if end.err == nil {
		console.hints.afterSearch(&end.summary)
	}
	front.conclude(s, console, &end)
	return statusOf(s, &end.summary, end.err)
}

// statusOf returns the exit status of a run that has ended with the given error, or none.
func statusOf(s *settings, summary *pipeline.Summary, err error) (int, error) {
	switch {
	case summary.Answered:
		return statusSelected, nil
	case err != nil || summary.Failures > 0:
		return statusTrouble, withFlags(s.blameCondition(err))
	case summary.Selected, printsPart(s): // a scheduler would take any other status for a failure
		return statusSelected, nil
	}
	return statusNone, nil
}
