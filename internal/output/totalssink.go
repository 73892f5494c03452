package output

import (
	"bytes"
	"fmt"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
)

// maxValue is the longest value that is counted.
const maxValue = 1 << 20

var errLongValue = fmt.Errorf("a value was not counted: it is longer than %d MiB, or its line is too long to read its fields", maxValue>>20)

// A totalsSink adds the selected lines to the totals, and prints nothing.
type totalsSink struct {
	out     *Writer
	opts    *Options
	format  Format // of the values
	name    string
	own     *totalsBranch
	matches matchCounter
	leftOut atomic.Bool // whether a value of the present input was
}

func newTotalsSink(w *Writer, opts *Options) *totalsSink {
	f := &opts.Format
	s := &totalsSink{out: w, opts: opts}
	s.format = Format{OnlyMatching: f.Fields == nil, Fields: f.Fields, Replace: f.Replace, Invert: f.Invert, Terminator: f.Terminator}
	s.own = newTotalsBranch(s)
	return s
}

func (s *totalsSink) Begin(in *input.Input) { s.name = in.Name }

func (s *totalsSink) Lines() stage.Sink {
	return stage.Sink{
		Line: func(line *stage.Line) error {
			_ = s.own.Line(line) // only Merge fails
			return s.own.Merge()
		},
		Branch: func(func() error) stage.Branch { return newTotalsBranch(s) },
	}
}

func (s *totalsSink) End(result stage.Result) Tally {
	if s.leftOut.Swap(false) {
		s.out.Report(Message{Input: s.name, Err: errLongValue, Failure: true})
	}
	tally := tallyOf(result)
	tally.Matches = s.matches.matches
	s.matches = matchCounter{}
	return tally
}

// A totalsBranch has a counter from its first line until it is merged.
type totalsBranch struct {
	sink      *totalsSink
	totals    *Totals
	counter   *counter
	matches   matchCounter
	formatter lineFormatter
	printed   buffer // by that
	partial   []byte // the start of a value that it has not printed to its end
	steps     stepper
}

func newTotalsBranch(s *totalsSink) *totalsBranch {
	b := &totalsBranch{sink: s, totals: s.opts.Totals}
	b.printed = buffer{w: b, limit: smallBuffer / 2}
	b.formatter = newLineFormatter(&b.printed, &s.format, new(label))
	b.steps.histogram = b.totals.Histogram
	return b
}

// Line implements [stage.Branch].
func (b *totalsBranch) Line(line *stage.Line) error {
	if b.counter == nil {
		b.counter = b.totals.take()
	}
	if b.sink.opts.CountMatches && !b.sink.format.Invert {
		b.matches.count(line)
	}
	if b.totals.Histogram == nil {
		if b.formatter.line(line) {
			b.sink.leftOut.Store(true)
		}
	} else if t, known := line.Time(); known && !line.Continues {
		b.totals.add(b.counter, b.steps.keyOf(t))
	}
	return nil
}

// Write takes what the formatter has printed, and counts each line.
func (b *totalsBranch) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		value, after, ended := bytes.Cut(rest, []byte{b.sink.format.Terminator})
		rest = after
		if len(b.partial) > 0 || !ended {
			b.partial = append(b.partial, value[:min(len(value), max(maxValue+1-len(b.partial), 0))]...)
			value = b.partial
		}
		switch {
		case !ended:
			continue
		case len(value) > maxValue:
			b.sink.leftOut.Store(true)
		default:
			b.totals.add(b.counter, value)
		}
		b.partial = nil
	}
	return len(p), nil
}

// Merge implements [stage.Branch].
func (b *totalsBranch) Merge() error {
	if b.counter == nil {
		return nil
	}
	_ = b.printed.flush() // Write does not fail
	b.sink.matches.merge(&b.matches)
	c := b.counter
	b.counter = nil
	return b.totals.giveBack(c)
}
