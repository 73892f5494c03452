package totals

import (
	"cmp"
	"errors"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// maxHeld is how many lines a sink adds before a drawing can have them.
const maxHeld = 1 << 10

// A keyer adds one line after another to the groups of a branch.
type keyer interface {
	add(*delivery.Line)

	// join takes over what a keyer of the same type holds back of the lines that come next.
	join(next keyer)

	// end adds what is held back, as no more lines come.
	end()
}

// A sink adds up the selected lines, and prints nothing.
type sink struct {
	out   *output.Writer
	opts  *output.Options
	shape *shape
	store *store

	own  *branch // for the lines that come in order
	held int     // how many of those its subtotal has

	// These are about the present input.
	name    string
	leftOut atomic.Bool   // whether a value was
	warned  []atomic.Bool // by cause
}

func newSink(w *output.Writer, opts *output.Options, shape *shape, store *store) *sink {
	s := &sink{out: w, opts: opts, shape: shape, store: store, warned: make([]atomic.Bool, shape.plan.Causes())}
	s.own = newBranch(s)
	w.Pending = func() { _ = s.release() } // the store keeps its error
	return s
}

func (s *sink) Begin(in *input.Input) {
	s.name = in.Name
	clear(s.warned)
}

func (s *sink) Lines() stage.Sink {
	return stage.Sink{Line: s.line, Branch: func(func() error) stage.Branch { return newBranch(s) }}
}

func (s *sink) line(line *delivery.Line) error {
	_ = s.own.Line(line) // only Merge fails
	s.held++
	if s.held < maxHeld {
		return nil
	}
	return s.release()
}

func (s *sink) release() error {
	s.held = 0
	return s.own.release()
}

func (s *sink) End(result stage.Result) output.Tally {
	s.own.keyer.end()
	_ = s.release() // the store keeps its error
	if s.leftOut.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: errLongValue, Failure: true})
	}
	return s.own.matches.TakeTally(result)
}

// warnOfDoubts names the first line of an input that has each cause, whichever thread comes to one first.
func (s *sink) warnOfDoubts(line *delivery.Line, r *calc.Reader) {
	for doubt := range r.Doubts {
		if !s.warned[doubt.Cause].Load() {
			line.InTurn(func(number int64) { s.warnInTurn(number, r) })
			return
		}
	}
}

func (s *sink) warnInTurn(number int64, r *calc.Reader) {
	for doubt := range r.Doubts {
		if !s.warned[doubt.Cause].Swap(true) {
			reason := doubt.Reason()
			_, gaveUp := errors.AsType[*search.LimitError](reason)
			s.out.Report(output.Message{Input: s.name, Line: number, Err: reason, Failure: gaveUp})
		}
	}
}

// A branch has a subtotal from its first line until it is merged.
type branch struct {
	sink     *sink
	keyer    keyer
	subtotal *subtotal
	matches  output.MatchCounter
}

func newBranch(s *sink) *branch {
	b := &branch{sink: s}
	b.keyer = s.shape.newKeyer(b)
	return b
}

// Line implements [stage.Branch].
func (b *branch) Line(line *delivery.Line) error {
	if opts := b.sink.opts; opts.CountMatches && !opts.Format.Invert {
		b.matches.Count(line)
	}
	b.keyer.add(line)
	return nil
}

// Merge implements [stage.Branch].
func (b *branch) Merge() error {
	own := b.sink.own
	own.matches.Merge(&b.matches)
	err := b.release()
	own.keyer.join(b.keyer)
	return cmp.Or(err, b.sink.release())
}

func (b *branch) ownSubtotal() *subtotal {
	if b.subtotal == nil {
		b.subtotal = b.sink.store.take()
	}
	return b.subtotal
}

func (b *branch) release() error {
	p := b.subtotal
	if p == nil {
		return nil
	}
	b.subtotal = nil
	return b.sink.store.giveBack(p)
}

// count adds a line to a group that has no statistics.
func (b *branch) count(key []byte, line *delivery.Line, label []fields.Value) {
	p := b.ownSubtotal()
	group := p.count(key)
	if p.width > 0 {
		t, timed := line.Time()
		p.mark(group, t, timed, label)
	}
	b.spillIfFull()
}

func (b *branch) spillIfFull() {
	if store := b.sink.store; int64(b.subtotal.size()) > store.share.Load() {
		store.spill(b.subtotal)
	}
}

// leaveOut is for a value that is too long to be added.
func (b *branch) leaveOut() { b.sink.leftOut.Store(true) }
