package pipeline

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
)

// A readyOverlap is the [stage.Overlap] of an input that never keeps its reader waiting.
type readyOverlap struct{}

func (readyOverlap) Allow() bool  { return true }
func (readyOverlap) Flush() error { return nil }
func (readyOverlap) End()         {}

// A liveOverlap is that of an input that may.
type liveOverlap struct {
	waiter *waiter

	// unfinished is set until a followed file's backlog has been read. The read after that tells
	// others that the backlog has been searched, so it must not overlap.
	unfinished func() bool
}

func (o *liveOverlap) Allow() bool {
	if o.unfinished != nil && !o.unfinished() {
		o.unfinished = nil
		return false
	}
	o.waiter.overlaps = true
	return true
}

// Flush ends the run if the output has failed, as nothing else would end the read.
func (o *liveOverlap) Flush() error {
	err := o.waiter.out.Flush()
	if err != nil {
		o.waiter.life.abortOn(err)
	}
	return err
}

func (o *liveOverlap) End() { o.waiter.overlaps = false }

// overlap returns that of a text, or nil if it is a file, or must be read in turn with its search.
func (w *worker) overlap(in *input.Input) stage.Overlap {
	_, holds := w.sink.(output.Holder)
	switch {
	case in.File != nil:
		return nil
	case in.Pace == input.Ready:
		return readyOverlap{}
	case w.stages.searcher.Limited(): // the answer would wait for one more read
		return nil
	case holds && w.stages.following: // a read may call the sink
		return nil
	}
	return &liveOverlap{waiter: &w.waiter, unfinished: in.Unfinished}
}
