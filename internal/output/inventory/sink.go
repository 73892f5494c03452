package inventory

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// maxBatch is the size at which a branch waits for its turn.
const maxBatch = budget.ChunkOutput / 2

var errTooMany = errors.New("a line has too many fields, or is nested too deep, so not all of them are listed")

// A sink passes the batches of one worker to the census, in the order of the output.
type sink struct {
	*output.BatchSink
	out       *output.Writer
	opts      *output.Options
	collector *collector

	name             string
	tooLong, tooMany atomic.Bool // whether a line of the present input was, or had
}

func newSink(w *output.Writer, opts *output.Options, c *collector) *sink {
	s := &sink{out: w, opts: opts, collector: c}
	s.BatchSink = output.NewBatchSink(w, opts, func() output.Batcher { return &batcher{sink: s} })
	return s
}

func (s *sink) Begin(in *input.Input) { s.name = in.Name }

func (s *sink) End(result stage.Result) output.Tally {
	total := s.BatchSink.End(result)
	if result.Selected > 0 {
		s.collector.selected.Store(true)
	}
	if s.tooLong.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: fields.ErrTooLong, Failure: true})
	}
	if s.tooMany.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: errTooMany})
	}
	return total
}

// A batcher counts the fields of some lines that follow each other.
type batcher struct {
	sink  *sink
	batch tallies

	entry   *logs.Entry // nil until the first line
	entries int64
	text    []byte // of a value
}

// Add implements [output.Batcher].
func (b *batcher) Add(line *delivery.Line) (full bool) {
	if b.entry == nil {
		b.entry = logs.NewListingEntry(line.Plan())
	}
	line.ShowTo(b.entry)
	b.count()
	if line.Len() > longbuf.Short {
		b.entry.Release()
		b.text = longbuf.Free(b.text)
	}
	return b.batch.size >= maxBatch
}

// count adds the fields of the present entry to the batch.
func (b *batcher) count() {
	p, err := b.entry.Parsed()
	if err != nil {
		b.sink.tooLong.Store(true)
		return
	}
	if p.Fields.PastLimit() {
		b.sink.tooMany.Store(true)
	}
	b.entries++
	listed, picked := p.Fields.Listed(), b.sink.opts.Format.Fields
	for i := range listed {
		if f := &listed[i]; len(f.Path) > 0 && (picked == nil || slices.ContainsFunc(picked, f.IsAtOrInside)) {
			b.batch.of(f.Path).addValue(&f.Value, b.entries, &b.text)
		}
	}
}

// Take implements [output.Batcher].
func (b *batcher) Take() (size int, add func() error) {
	if b.batch.size == 0 {
		return 0, nil
	}
	full := b.batch
	b.batch = tallies{}
	return full.size, func() error { return b.sink.collector.census.add(full) }
}
