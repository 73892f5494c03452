package output

import (
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A Batcher adds up lines that follow each other in a batch, on one thread.
type Batcher interface {
	// Add takes the next line, and reports whether the batch must now be passed on.
	Add(line *delivery.Line) (full bool)

	// Take ends the batch. It returns its size, and a function that adds it to the result while
	// it has the console's lock. That is nil if the batch is empty.
	Take() (size int, add func() error)
}

// A BatchSink passes on the batches of one worker, in the order of the output. It is a [Sink] but for Begin.
type BatchSink struct {
	out           *Writer
	countsMatches bool
	newBatcher    func() Batcher

	own     batchBranch // for the lines that come in order
	matches MatchCounter
}

// NewBatchSink returns a sink that makes a batcher for itself, and one for each branch.
func NewBatchSink(w *Writer, opts *Options, newBatcher func() Batcher) *BatchSink {
	s := &BatchSink{out: w, countsMatches: opts.CountMatches && !opts.Format.Invert, newBatcher: newBatcher}
	s.own = batchBranch{sink: s, batcher: newBatcher(), wait: func() error { return nil }}
	w.Pending = s.own.pass
	return s
}

// Lines implements [Sink].
func (s *BatchSink) Lines() stage.Sink {
	return stage.Sink{Line: s.own.Line, Branch: s.newBranch}
}

func (s *BatchSink) newBranch(wait func() error) stage.Branch {
	return &batchBranch{sink: s, batcher: s.newBatcher(), wait: wait}
}

// End implements [Sink].
func (s *BatchSink) End(result stage.Result) Tally {
	s.own.pass()
	return s.matches.TakeTally(result)
}

// A batchBranch waits for its turn when its batch is full.
type batchBranch struct {
	sink    *BatchSink
	batcher Batcher
	wait    func() error
	matches MatchCounter
}

// Line implements [stage.Branch].
func (b *batchBranch) Line(line *delivery.Line) error {
	if b.sink.countsMatches {
		b.matches.Count(line)
	}
	if full := b.batcher.Add(line); !full {
		return nil
	}
	if err := b.wait(); err != nil {
		return err
	}
	return b.Merge()
}

// Merge implements [stage.Branch].
func (b *batchBranch) Merge() error {
	b.sink.own.pass()
	b.pass()
	return b.sink.out.Err()
}

func (b *batchBranch) pass() {
	b.sink.matches.Merge(&b.matches)
	size, add := b.batcher.Take()
	if add != nil {
		_ = b.sink.out.Pass(size, add) // the writer keeps its error
	}
}
