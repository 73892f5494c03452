package largest

import (
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

const (
	// A branch waits for its turn when its batch has maxBatch. The lines that come in order are passed on sooner.
	maxBatch    = budget.ChunkOutput / 4
	maxOwnBatch = 32 << 10

	markSize = 64
)

// A batch is the output of some lines that follow each other. A record may start in one batch and end in another.
type batch struct {
	text  []byte
	marks []mark
}

// A mark tells something of the unit whose output goes on at an index of a batch's text.
type mark struct {
	at    int
	event event
	value decimal.Number
}

type event uint8

const (
	starts   event = iota
	hasValue       // that of the mark
	isPassed       // over: it starts, and none of it is wanted
)

// A sink passes the batches of one worker to the ranking, in the order of the output.
type sink struct {
	out       *output.Writer
	opts      *output.Options
	collector *collector
	entry     entry // under way; only the ranking uses it

	in       input.Input
	own      *branch
	matches  output.MatchCounter
	withheld atomic.Bool // whether some of a line of the present input was
}

func newSink(w *output.Writer, opts *output.Options, c *collector) *sink {
	s := &sink{out: w, opts: opts, collector: c}
	s.own = &branch{sink: s, wait: func() error { return nil }, limit: maxOwnBatch}
	w.Pending = s.own.pass
	return s
}

func (s *sink) Begin(in *input.Input) {
	s.in = *in
	s.own.printer = nil
}

func (s *sink) Lines() stage.Sink {
	return stage.Sink{
		Line:   s.own.Line,
		Branch: func(wait func() error) stage.Branch { return &branch{sink: s, wait: wait, limit: maxBatch} },
	}
}

func (s *sink) End(result stage.Result) output.Tally {
	s.own.pass()
	if withheld := s.withheld.Swap(false); !s.opts.SkipBinary && (result.Hidden || withheld) {
		s.out.ReportBinary(s.in.Name)
	}
	return s.matches.TakeTally(result)
}

// A branch prints the units that may be among the largest.
type branch struct {
	sink    *sink
	wait    func() error
	limit   int
	printer Printer // nil until it is needed
	batch   batch
	matches output.MatchCounter
	text    []byte // of a value

	hasValue, passed bool // what is known of the present unit
}

// Line implements [stage.Branch]. A record has the value of its first line that has one.
func (b *branch) Line(line *delivery.Line) error {
	s := b.sink
	if s.opts.CountMatches && !s.opts.Format.Invert {
		b.matches.Count(line)
	}
	if !line.Continues || !b.hasValue && !b.passed {
		b.look(line)
	}
	if b.passed {
		return nil
	}
	if b.printer == nil {
		b.printer = s.collector.report.NewPrinter(b, s.opts, &s.in)
	}
	withheld, err := b.printer.Print(line)
	if withheld {
		s.withheld.Store(true)
	}
	return err
}

// look marks the start of a unit, and its value.
func (b *branch) look(line *delivery.Line) {
	value, found := b.valueOf(line)
	b.hasValue = found
	if !line.Continues {
		wasPassed := b.passed
		b.passed = found && !b.sink.collector.ranking.admits(value)
		switch {
		case !b.passed:
			b.mark(mark{event: starts})
		case !wasPassed:
			b.mark(mark{event: isPassed})
		}
	}
	if found && !b.passed {
		b.mark(mark{event: hasValue, value: value})
	}
}

func (b *branch) valueOf(line *delivery.Line) (_ decimal.Number, found bool) {
	values, err := line.Fields()
	if err != nil { // the filter has told of it
		return decimal.Number{}, false
	}
	c := b.sink.collector
	q, found := c.reader.Read(textOf(&values[len(values)-1], &b.text))
	c.noteKind(q.Kind)
	return q.Amount, found
}

func (b *branch) mark(m mark) {
	m.at = len(b.batch.text)
	b.batch.marks = append(b.batch.marks, m)
}

// Write takes what is printed. That may end in the middle of a line.
func (b *branch) Write(p []byte) (int, error) {
	b.batch.text = append(b.batch.text, p...)
	if len(b.batch.text)+markSize*len(b.batch.marks) < b.limit {
		return len(p), nil
	}
	if err := b.wait(); err != nil {
		return 0, err
	}
	return len(p), b.passInTurn()
}

// Merge implements [stage.Branch]. The lines of the next batch do not follow those of this one.
func (b *branch) Merge() error {
	b.hasValue = false
	b.passed = false
	return b.passInTurn()
}

func (b *branch) passInTurn() error {
	if own := b.sink.own; b != own {
		own.pass()
		own.hasValue = false
		own.passed = false
	}
	b.pass()
	return b.sink.out.Err()
}

func (b *branch) pass() {
	s, full := b.sink, b.batch
	s.matches.Merge(&b.matches)
	if len(full.text) == 0 && len(full.marks) == 0 {
		return
	}
	b.batch = batch{}
	size := cap(full.text) + markSize*cap(full.marks)
	_ = s.out.Pass(size, func() error { return s.collector.ranking.add(&s.entry, full) }) // the writer keeps its error
}
