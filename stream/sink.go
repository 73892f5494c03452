package stream

import (
	"errors"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A Sink receives what a search finds. Its functions are called one at a time,
// though not always on the same goroutine. Any may be nil. An error from one
// ends the search, which returns it.
type Sink struct {
	// Line gets the selected lines and their context, in order. Without it
	// the search only counts, and keeps no part of any line.
	Line func(*Line) error

	// Branch lets the lines of a large file be dealt with on all threads. It returns
	// a branch that gets some lines in place of Line. The branch may call wait, which
	// returns when all earlier lines have been merged.
	//
	// With it, Branch and Progress may be called during any other call.
	Branch func(wait func() error) Branch

	// Accept gets the first block of a file before it is searched. If it returns
	// false, the search ends with [ErrDeclined], and the file is where it was.
	Accept func(head []byte) bool

	// Progress gets the size of each block that is searched.
	Progress func(bytes int)

	// Idle is called before each read that may have to wait for its input:
	// the time to flush.
	Idle func() error

	// GaveUp gets the number of each line for which the matcher reached a
	// limit. If it could not tell whether the line matches, the line is not
	// selected. Without GaveUp, such a line ends the search with an error.
	GaveUp func(line int64, err *search.LimitError) error

	// Doubt gets the first reason, if there is any, why a window of time may have selected
	// the wrong lines, and the number of the line that gave it. The search goes on.
	Doubt func(line int64, reason error) error

	// Warn gets the first of each kind of reason why fields or levels may have been misread, and the number
	// of the line that gave it, or zero. The search goes on.
	Warn func(line int64, reason error) error
}

// A Branch does the work of a [Sink] for a batch of lines while other threads do so
// for other batches. It keeps what it makes of them until it is merged, and is then
// used for another batch.
type Branch interface {
	// Line gets the lines of the batch, in order. If it would have to keep too much,
	// it can call wait, and after that merge itself as often as it likes.
	Line(*Line) error

	// Merge passes what the branch has kept on to its sink. It is called in the order
	// of the lines, and one at a time with the sink's Line, GaveUp and Doubt.
	Merge() error
}

// A sinkAdapter is a [Sink] as the stages see it.
type sinkAdapter struct {
	sink Sink
	line Line

	// The methods as values, which would otherwise be allocated for each search.
	giveLine    func(*delivery.Line) error
	newBranch   func(wait func() error) stage.Branch
	giveWarning func(line int64, reason error) error
}

func newSinkAdapter() *sinkAdapter {
	a := new(sinkAdapter)
	a.giveLine = func(line *delivery.Line) error { return a.sink.Line(a.line.show(line)) }
	a.newBranch = func(wait func() error) stage.Branch { return &branchAdapter{Branch: a.sink.Branch(wait)} }
	a.giveWarning = a.warn
	return a
}

func (a *sinkAdapter) adapt(sink Sink) stage.Sink {
	a.sink = sink
	adapted := stage.Sink{Accept: sink.Accept, Progress: sink.Progress, Idle: sink.Idle, GaveUp: sink.GaveUp, Warn: a.giveWarning}
	if sink.Line != nil {
		adapted.Line = a.giveLine
	}
	if sink.Branch != nil {
		adapted.Branch = a.newBranch
	}
	return adapted
}

func (a *sinkAdapter) warn(line int64, reason error) error {
	to := a.sink.Warn
	if _, aboutTime := errors.AsType[*stamp.Doubt](reason); aboutTime {
		to = a.sink.Doubt
	}
	if to == nil {
		return nil
	}
	return to(line, reason)
}

type branchAdapter struct {
	Branch
	line Line
}

func (a *branchAdapter) Line(line *delivery.Line) error { return a.Branch.Line(a.line.show(line)) }
