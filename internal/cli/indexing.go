package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/index/update"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// runIndexing updates or drops the index of the operands, and returns the exit status.
func runIndexing(s *settings, console *console) (status int, err error) {
	x, err := resolveIndexing(s)
	if err != nil {
		return statusTrouble, err
	}
	if environment("GOGC") == "" {
		debug.SetGCPercent(fieldsGCPercent) // most of the heap is buffers that stay
	}
	ctx := console.untilSignal(&x.Config, false)
	defer console.obeySignal(ctx)
	if s.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, s.timeout, errors.New("cut short by --timeout"))
		defer cancel()
	}
	messages := &indexingReporter{reporter: reporter{console: console, noMessages: s.noMessages}}
	x.Report = messages.report
	change, start := x.Update, time.Now()
	if s.index.drop {
		change = x.Drop
	}
	stopProgress := showIndexingProgress(x.Progress, console, !s.noProgress && !s.index.drop)
	totals, err := change(ctx)
	stopProgress()

	if _, bySignal := errors.AsType[interrupted](err); bySignal {
		return statusTrouble, nil
	}
	if err != nil {
		return statusTrouble, fmt.Errorf("the index in %s is left as it was: %s", x.Index, fsys.Describe(err))
	}
	if s.summary != output.FirstAnswer {
		writeIndexingSummary(console, x.Progress, &totals, s.index.drop, time.Since(start))
	}
	if messages.failed {
		return statusTrouble, nil
	}
	return statusSelected, nil
}

func resolveIndexing(s *settings) (*pipeline.Indexing, error) {
	x := &pipeline.Indexing{Config: s.config, Paths: s.operands, Progress: new(update.Progress)}
	x.Index = indexDir()
	switch {
	case s.index.update && s.index.drop:
		return nil, errors.New("--update-index cannot go with --drop-index")
	case len(s.patterns) > 0 || s.explain || s.trace || s.config.ListFiles || s.isLive():
		return nil, errors.New("--update-index and --drop-index search nothing, and take only files and directories")
	case len(s.lists) > 0 || slices.Contains(s.operands, stdinOperand):
		return nil, errors.New("an index is of files and directories that are named as operands")
	case slices.ContainsFunc(s.operands, func(text string) bool { return isBucket(&s.config, text) }):
		return nil, errors.New("--update-index and --drop-index cannot go with a bucket: an index is of files on a disk")
	case x.Index == "":
		return nil, fmt.Errorf("the index has no place, as there is no cache directory; set %s or HOME", indexVariable)
	case len(x.Paths) == 0 && s.index.drop:
		return nil, errors.New("--drop-index needs a file or a directory; / stands for all")
	case len(x.Paths) == 0:
		x.Paths = []string{"."}
		x.Files.ImplicitDot = true
	}
	local, err := stamp.LocalZone()
	x.Select.Query = new(s.log.Query)
	if x.Select.Query.Zone == nil {
		x.Select.Query.Zone = local
	}
	return x, err
}

// An indexingReporter words what an update has to say while it runs.
type indexingReporter struct {
	reporter
	failed bool
}

func (r *indexingReporter) report(m output.Message) {
	r.failed = r.failed || m.Failure
	switch _, unusable := errors.AsType[*index.Error](m.Err); {
	case unusable:
		r.message("warning: " + fsys.Describe(m.Err) + "; all of it was removed")
	case errors.Is(m.Err, update.ErrWaiting):
		r.message(fsys.Describe(m.Err))
	default:
		r.Report(m)
	}
}

// indexAdvice returns the way out of an index that a search cannot use, or nothing.
func indexAdvice(err error) string {
	if _, unusable := errors.AsType[*index.Error](err); !unusable {
		return ""
	}
	return "; files were searched in full, and --drop-index / removes it"
}

// showIndexingProgress keeps a line on the terminal, if that is wanted. It returns a function that takes the line away for good.
func showIndexingProgress(p *update.Progress, console *console, wanted bool) (stop func()) {
	if !wanted || !console.errTerminal {
		return func() {}
	}
	start, stopped := time.Now(), make(chan struct{})
	go func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(progressTick):
			}
			console.setStatus(fmt.Sprintf("%d files, %s", p.Files.Load(), progressLine(p.Text.Load(), 0, time.Since(start))))
		}
	}()
	return func() {
		close(stopped)
		console.endStatus()
	}
}

func writeIndexingSummary(console *console, p *update.Progress, t *store.Totals, dropped bool, elapsed time.Duration) {
	if dropped {
		fmt.Fprintf(console, "%d files forgotten\n", t.Forgotten)
	} else {
		fmt.Fprintf(console, "%d files checked, %d read, %d forgotten\n", p.Files.Load(), p.Read.Load(), t.Forgotten)
		fmt.Fprintf(console, "%s of text indexed in %.3f seconds\n", formatSize(float64(p.Text.Load())), elapsed.Seconds())
	}
	fmt.Fprintf(console, "the index has %d files with %s of text, and takes %s\n", t.Files, formatSize(float64(t.Text)), formatSize(float64(t.Size)))
}
