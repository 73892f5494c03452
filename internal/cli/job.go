package cli

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/sgrep/sgrep/walk"
)

// errAnswered ends the walk once -q has its answer.
var errAnswered = errors.New("a line is selected")

// A job is a config being run: what all its workers share.
type job struct {
	*config
	console  *console
	selected atomic.Bool // whether any line was

	// These are used only in the order of the output.
	trouble bool // whether any input could not be searched to its end
	grouped bool // whether a group of lines has been printed
}

func (j *job) run() (status int, err error) {
	err = walk.Run(context.Background(), j.roots, j.walk, j, j.newWorker)
	switch {
	case errors.Is(err, errAnswered):
		return statusSelected, nil
	case err != nil || j.trouble:
		return statusTrouble, err
	case j.selected.Load():
		return statusSelected, nil
	}
	return statusNone, nil
}

// Write takes the workers' output, in order.
func (j *job) Write(p []byte) (int, error) {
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
		_, err = j.Write(j.format.AppendSeparator(nil))
	}
	j.grouped = true
	return err
}
