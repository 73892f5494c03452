package output

import (
	"errors"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
)

// ErrAnswered ends the run at the first selected line, under [FirstAnswer].
var ErrAnswered = errors.New("a line is selected")

// A Sink prints what is selected in one input after another.
type Sink interface {
	// Begin starts on an input.
	Begin(in *input.Input)

	// Lines returns the functions that get the input's lines: Line and Branch. Both are nil
	// if the number of lines is enough.
	Lines() stage.Sink

	// End prints what is said of the input as a whole, which includes that it has turned
	// binary. It returns the input's tally.
	End(result stage.Result) Tally
}

// NewSink returns the sink for the report that opts ask for.
func NewSink(w *Writer, opts *Options) Sink {
	switch report := opts.Report; {
	case report == Lines && opts.Totals != nil:
		return newTotalsSink(w, opts)
	case report == Lines && opts.Last > 0:
		return newLastSink(newLineSink(w, opts))
	case report == Lines:
		return newLineSink(w, opts)
	case report == MatchCount:
		return &matchCountSink{summarySink: summarySink{out: w, opts: opts}}
	default:
		return &summarySink{out: w, opts: opts}
	}
}

// A summarySink prints at most one line for an input: its count or its name.
type summarySink struct {
	out   *Writer
	opts  *Options
	label label
}

func (s *summarySink) Begin(in *input.Input) { s.label.set(in, s.opts) }

func (s *summarySink) Lines() stage.Sink { return stage.Sink{} }

func (s *summarySink) End(result stage.Result) Tally {
	selected := result.Selected > 0
	switch report := s.opts.Report; {
	case report == Count:
		s.printCount(result.Selected)
	case report == NameIfSelected && selected, report == NameIfUnselected && !selected:
		s.label.printName(&s.out.buffer, &s.opts.Format)
	case report == FirstAnswer && selected:
		s.out.InOrder(func() error { return ErrAnswered })
	}
	_ = s.out.flush() // the writer keeps its error
	return tallyOf(result)
}

func (s *summarySink) printCount(n int64) {
	if prefix := s.label.prefixes[selectedLine]; len(prefix) > 0 {
		s.label.link.open(&s.out.buffer, 1, 1)
		s.out.addBytes(prefix)
		s.label.link.close(&s.out.buffer)
	}
	s.out.addNumber(n)
	s.out.addByte('\n')
}

// A matchCountSink prints the number of matches in each input.
type matchCountSink struct {
	summarySink
	counter matchCounter
}

func (s *matchCountSink) Lines() stage.Sink {
	return stage.Sink{
		Line:   (&countBranch{counter: &s.counter}).Line,
		Branch: func(func() error) stage.Branch { return &countBranch{counter: new(matchCounter), parent: &s.counter} },
	}
}

func (s *matchCountSink) End(result stage.Result) Tally {
	matches := s.counter.matches
	s.counter = matchCounter{}
	s.printCount(matches)
	tally := s.summarySink.End(result)
	tally.Matches = matches
	return tally
}

type countBranch struct{ counter, parent *matchCounter }

func (b *countBranch) Line(line *stage.Line) error {
	b.counter.count(line)
	return nil
}

func (b *countBranch) Merge() error {
	b.parent.merge(b.counter)
	return nil
}

// A Lister prints the names of inputs that are not searched.
type Lister struct{ sink summarySink }

// NewLister returns a lister. Under [FirstAnswer], the first name is the answer.
func NewLister(w *Writer, opts *Options) *Lister {
	own := *opts
	if own.Report != FirstAnswer {
		own.Report = NameIfSelected
	}
	return &Lister{summarySink{out: w, opts: &own}}
}

// List prints the name of an input.
func (l *Lister) List(in *input.Input) {
	l.sink.Begin(in)
	l.sink.End(stage.Result{Selected: 1})
}
