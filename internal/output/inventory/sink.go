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
	out       *output.Writer
	opts      *output.Options
	collector *collector

	name    string
	own     branch // for the lines that come in order
	matches output.MatchCounter

	tooLong, tooMany atomic.Bool // whether a line of the present input was, or had
}

func newSink(w *output.Writer, opts *output.Options, c *collector) *sink {
	s := &sink{out: w, opts: opts, collector: c}
	s.own = branch{sink: s, wait: func() error { return nil }}
	w.Pending = s.own.pass
	return s
}

func (s *sink) Begin(in *input.Input) { s.name = in.Name }

func (s *sink) Lines() stage.Sink {
	return stage.Sink{
		Line:   s.own.Line,
		Branch: func(wait func() error) stage.Branch { return &branch{sink: s, wait: wait} },
	}
}

func (s *sink) End(result stage.Result) output.Tally {
	s.own.pass()
	if result.Selected > 0 {
		s.collector.selected.Store(true)
	}
	if s.tooLong.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: fields.ErrTooLong, Failure: true})
	}
	if s.tooMany.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: errTooMany})
	}
	return s.matches.TakeTally(result)
}

// A branch counts the fields of some lines that follow each other.
type branch struct {
	sink    *sink
	wait    func() error
	batch   tallies
	matches output.MatchCounter

	entry   *logs.Entry // nil until the first line
	entries int64
	text    []byte // of a value
}

// Line implements [stage.Branch].
func (b *branch) Line(line *delivery.Line) error {
	if opts := b.sink.opts; opts.CountMatches && !opts.Format.Invert {
		b.matches.Count(line)
	}
	if b.entry == nil {
		b.entry = logs.NewListingEntry(line.Plan())
	}
	line.ShowTo(b.entry)
	b.count()
	if line.Len() > longbuf.Short {
		b.entry.Release()
		b.text = longbuf.Free(b.text)
	}
	if b.batch.size < maxBatch {
		return nil
	}
	if err := b.wait(); err != nil {
		return err
	}
	return b.Merge()
}

// count adds the fields of the present entry to the batch.
func (b *branch) count() {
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

// Merge implements [stage.Branch].
func (b *branch) Merge() error {
	b.sink.own.pass()
	b.pass()
	return b.sink.out.Err()
}

func (b *branch) pass() {
	s, full := b.sink, b.batch
	s.matches.Merge(&b.matches)
	if full.size > 0 {
		b.batch = tallies{}
		_ = s.out.Pass(full.size, func() error { return s.collector.census.add(full) }) // the writer keeps its error
	}
}
