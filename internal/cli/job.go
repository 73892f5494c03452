package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/walk"
)

var (
	errAnswered = errors.New("a line is selected")   // ends everything, under -q
	errStopped  = errors.New("the search has ended") // ends the walk, at a file that was cut short
)

// A job is a config being run: what all its workers share.
type job struct {
	*config
	console *console

	// When ending is done, inputs end and what was found is put out. When
	// aborted is done too, nothing more is wanted.
	ending, aborted context.Context
	abort           context.CancelCauseFunc
	idle            *idleClock
	turns           chan struct{} // holds a token for each live input at work
	meter           meter
	selected        atomic.Bool // whether any line was

	// floor guards the console and what follows. See [voice].
	floor   sync.Mutex
	trouble bool   // whether any input could not be searched to its end
	notUTF8 string // the first input that was text in another encoding
	grouped bool   // whether a group of lines has been printed
}

// run searches until the inputs end, or ctx does.
func (j *job) run(ctx context.Context) (status int, err error) {
	j.aborted, j.abort = context.WithCancelCause(context.Background())
	defer j.abort(nil)
	var end context.CancelCauseFunc
	j.ending, end = context.WithCancelCause(ctx)
	defer end(nil)
	context.AfterFunc(j.aborted, func() { end(context.Cause(j.aborted)) })
	j.turns = make(chan struct{}, j.walk.Threads)

	if j.shard != nil {
		if err := j.measureShard(); err != nil {
			return statusTrouble, err
		}
	}
	j.searchAll(end)
	if j.aborted.Err() == nil {
		j.sumUp()
	}
	if j.showStats {
		_ = j.console.Flush() // a failure is kept, and reported at the end
		j.stats.write(os.Stderr, j.countsMatches())
	}

	switch err := context.Cause(j.aborted); {
	case errors.Is(err, errAnswered):
		return statusSelected, nil
	case err != nil || j.trouble:
		return statusTrouble, err
	case j.selected.Load():
		return statusSelected, nil
	}
	return statusNone, nil
}

func (j *job) searchAll(end context.CancelCauseFunc) {
	if typed := slices.Contains(j.roots, stdinOperand) && j.showsProgress && term.IsTerminal(int(os.Stdin.Fd())); j.showsProgress && !typed {
		defer j.showProgress()()
	}
	j.startClocks(end)
	j.idle.work()
	wait := j.startLive()
	j.walkRoots()
	j.idle.rest()
	wait()
}

// sumUp says what is said of the run as a whole.
func (j *job) sumUp() {
	if j.format.JSON {
		_, _ = j.write(output.AppendSummary(nil, j.stats.total)) // a failure is kept, and reported at the end
	}
	if j.notUTF8 != "" && !j.selected.Load() && !j.noMessages {
		j.console.message(j.notUTF8 + ": not UTF-8, so the pattern may have missed it; try --encoding, such as --encoding=windows-1252")
	}
}

// countsMatches reports whether the matches in selected lines are counted.
func (j *job) countsMatches() bool {
	return j.report == reportMatches || j.report == reportLines && j.stats != nil
}

func (j *job) walkRoots() {
	voice := j.newVoice()
	err := walk.Run(j.aborted, j.roots, j.walk, voice, func(out *walk.Output) walk.Visit { return j.workerFor(out, voice, j.format).visit })
	if err == nil && j.shard != nil {
		err = j.shard.check()
	}
	if flushErr := voice.say(j.console.Flush); err == nil || errors.Is(err, errStopped) {
		err = flushErr
	}
	if err != nil {
		j.abort(err)
	}
}

// list walks roots as the search does, on one thread, and leaves the figures to the
// search. It is not cut short when that ends: a file that is never listed is never missed.
func (j *job) list(roots []string, opts walk.Options, visit func(*walk.Entry) error) error {
	rules := *j.rules
	rules.skipped, opts.Filter, opts.Threads = func(skip) {}, &rules, 1
	return walk.Run(j.aborted, roots, opts, io.Discard, func(*walk.Output) walk.Visit {
		return func(_ context.Context, entry *walk.Entry) error { return visit(entry) }
	})
}

// nameOf returns what a path is called in the output.
func (j *job) nameOf(path string) string {
	if j.rules.implicitDot {
		return strings.TrimPrefix(path, "./")
	}
	return path
}

// named reports whether an input's lines are marked with its name.
func (j *job) named(operand bool) bool { return j.names == always || j.names == automatic && !operand }

// The methods below need the floor.

func (j *job) write(p []byte) (int, error) {
	n, err := j.console.Write(p)
	if j.lineBuffered && err == nil {
		err = j.console.Flush()
	}
	return n, err
}

// beginGroup parts the first lines of an input from those of the inputs before.
// Only in the order of the output is it known whether there were any.
func (j *job) beginGroup() (err error) {
	switch {
	case !j.grouped:
	case j.format.Heading:
		_, err = j.write([]byte{'\n'})
	default:
		_, err = j.write(j.format.AppendSeparator(nil))
	}
	j.grouped = true
	return err
}

func (j *job) tell(message string) error {
	j.console.message(message)
	return nil
}

func (j *job) fail(message string, show bool) error {
	j.stats.fail()
	if j.trouble = true; show {
		j.console.message(message)
	}
	return nil
}
