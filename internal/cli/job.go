package cli

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"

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
	remotes         map[string][]remote
	selected        atomic.Bool // whether any line was

	// floor guards the console and what follows. See [voice].
	floor   sync.Mutex
	trouble bool // whether any input could not be searched to its end
	grouped bool // whether a group of lines has been printed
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

	j.startClocks(end)
	j.idle.work()
	wait := j.startLive()
	j.walkRoots()
	j.idle.rest()
	wait()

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

func (j *job) walkRoots() {
	voice := j.newVoice()
	err := walk.Run(j.aborted, j.roots, j.walk, voice, func(out *walk.Output) walk.Visit { return j.workerFor(out, voice).visit })
	if flushErr := voice.say(j.console.Flush); err == nil || errors.Is(err, errStopped) {
		err = flushErr
	}
	if err != nil {
		j.abort(err)
	}
}

// nameOf returns what a path is called in the output.
func (j *job) nameOf(path string) string {
	if j.implicitDot {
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
	if j.grouped {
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
	if j.trouble = true; show {
		j.console.message(message)
	}
	return nil
}
