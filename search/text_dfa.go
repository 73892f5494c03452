package search

import (
	"context"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/growing"
)

// firstStride is how far past a candidate the DFA runs before it is asked whether a match is still
// possible. The distance then doubles, as the answer takes a pass backwards.
const firstStride = 32

// A dfaTextEngine runs the DFA from each candidate of the filter, until no match can start there.
type dfaTextEngine struct {
	filter textFilter
	text   *growing.Text
	finder *dfa.Finder
	until  int64 // the filter is asked again once all before this is settled
	stride int64
	copied []byte
}

func newDFATextEngine(plan *textPlan, text *growing.Text) *dfaTextEngine {
	return &dfaTextEngine{filter: newTextFilter(plan), text: text, finder: dfa.NewFinder(plan.forward, plan.reverse, plan.ordered, text)}
}

func (e *dfaTextEngine) restart(pos int64) {
	e.finder.Restart(pos)
	e.until = pos
	e.stride = firstStride
}

func (e *dfaTextEngine) settled() int64 { return e.finder.Settled() }

func (e *dfaTextEngine) inDebt() bool { return false }

func (e *dfaTextEngine) next(context.Context) (_ Span, found bool, _ error) {
	f := e.finder
	for {
		if f.Settled() >= e.until && f.CanSkip() {
			e.skip()
		}
		limit := max(e.until, f.Pos()) + e.stride
		if start, end, found := f.Next(limit); found {
			return Span{start, end}, true, nil
		}
		f.Settle()
		if f.Pos() < limit {
			return Span{}, false, nil
		}
		e.stride = min(2*e.stride, noLimit)
	}
}

func (e *dfaTextEngine) skip() {
	f := e.finder
	earliest, first, last := e.filter.candidates(e.text, f.Settled())
	e.until = last
	if first <= f.Pos() {
		return
	}
	if !e.filter.chosen.Near() {
		earliest = f.EarliestStart(earliest, first)
	}
	if earliest >= f.Pos() {
		f.Restart(earliest)
	}
	e.stride = firstStride
}

func (e *dfaTextEngine) surroundings(match Span) (text []byte, offset, origin int64) {
	offset = max(match.Start-utf8.UTFMax, e.text.Floor())
	e.copied = e.text.Append(e.copied[:0], offset, min(match.End+utf8.UTFMax, e.text.End()))
	return e.copied, offset, match.Start
}
