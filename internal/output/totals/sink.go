package totals

import (
	"fmt"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// maxValue is the longest value that is counted.
const maxValue = budget.CountedValue

var errLongValue = fmt.Errorf("a value was not counted: it is longer than %d MiB, or its line is too long to read its fields", maxValue>>20)

// A sink adds the selected lines to the counts, and prints nothing.
type sink struct {
	out     *output.Writer
	opts    *output.Options
	total   total
	counts  *counts
	name    string
	matches output.MatchCounter
	leftOut atomic.Bool // whether a value of the present input was
}

func (s *sink) Begin(in *input.Input) { s.name = in.Name }

func (s *sink) Lines() stage.Sink {
	own := newBranch(s)
	return stage.Sink{
		Line: func(line *delivery.Line) error {
			_ = own.Line(line) // only Merge fails
			return own.Merge()
		},
		Branch: func(func() error) stage.Branch { return newBranch(s) },
	}
}

func (s *sink) End(result stage.Result) output.Tally {
	if s.leftOut.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: errLongValue, Failure: true})
	}
	return s.matches.TakeTally(result)
}

// A branch has a counter from its first line until it is merged.
type branch struct {
	sink    *sink
	keyer   keyer
	counter *counter
	matches output.MatchCounter
}

func newBranch(s *sink) *branch {
	return &branch{sink: s, keyer: s.total.newKeyer(&s.opts.Format)}
}

// Line implements [stage.Branch].
func (b *branch) Line(line *delivery.Line) error {
	if b.counter == nil {
		b.counter = b.sink.counts.take()
	}
	if opts := b.sink.opts; opts.CountMatches && !opts.Format.Invert {
		b.matches.Count(line)
	}
	b.keyer.addKeys(line, b)
	return nil
}

func (b *branch) add(key []byte) { b.sink.counts.add(b.counter, key) }

// leaveOut is called in place of add for a value that is too long.
func (b *branch) leaveOut() { b.sink.leftOut.Store(true) }

// Merge implements [stage.Branch].
func (b *branch) Merge() error {
	if b.counter == nil {
		return nil
	}
	b.sink.matches.Merge(&b.matches)
	c := b.counter
	b.counter = nil
	return b.sink.counts.giveBack(c)
}
