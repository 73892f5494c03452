package search

import (
	"context"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/growing"
)

// maxTextBuffer leaves room to try many starts before the buffer has to move on.
const maxTextBuffer = backtrack.Window + 1<<20

// A backtrackTextEngine has the backtracker try each start near a candidate of the filter. That
// needs its text in one piece of memory, so it has a buffer that moves along.
type backtrackTextEngine struct {
	plan    *textPlan
	filter  textFilter
	text    *growing.Text
	matcher *backtrack.TextMatcher
	goal    backtrack.Goal

	buffer   []byte
	bufferAt int64
	from     int64 // the next start to try
	until    int64 // the filter is asked again from here on
	origin   int64 // from which the last match was tried
	stale    bool  // whether the matcher has not been shown the buffer
}

func newBacktrackTextEngine(plan *textPlan, text *growing.Text) *backtrackTextEngine {
	e := &backtrackTextEngine{plan: plan, filter: newTextFilter(plan), text: text, goal: backtrack.Longest}
	e.matcher = backtrack.NewTextMatcher(plan.exact, e.filter.chosen)
	if plan.ordered {
		e.goal = backtrack.Preferred
	}
	return e
}

func (e *backtrackTextEngine) restart(pos int64) {
	e.buffer = e.buffer[:0]
	e.bufferAt = max(pos-e.plan.behind, e.text.Floor())
	e.from = pos
	e.until = pos
	e.stale = true
	e.matcher.ClearDebt()
}

func (e *backtrackTextEngine) inDebt() bool { return e.matcher.Debt(e.settled()) > 0 }

func (e *backtrackTextEngine) settled() int64 { return min(e.from, e.text.End()) }

func (e *backtrackTextEngine) bufferEnd() int64 { return e.bufferAt + int64(len(e.buffer)) }

func (e *backtrackTextEngine) next(ctx context.Context) (_ Span, found bool, _ error) {
	for e.from <= e.text.End() && e.text.Err() == nil {
		if e.from >= e.until {
			e.from, _, e.until = e.filter.candidates(e.text, e.from)
		}
		if e.stale || e.from >= e.bufferEnd() {
			e.fill()
		}
		all := e.bufferEnd() == e.text.End()
		until := min(e.until, e.bufferEnd())
		p, err := e.matcher.Find(ctx, int(e.from-e.bufferAt), int(until-e.bufferAt), e.goal, all && e.text.Complete())
		e.from = max(e.from, e.bufferAt+int64(p.Origin))
		switch {
		case err != nil:
			return Span{}, false, err
		case p.Start >= 0:
			match := Span{e.bufferAt + int64(p.Start), e.bufferAt + int64(p.End)}
			e.origin = e.from
			e.from = max(match.End, e.from+1)
			return match, true, nil
		case p.Waits && all:
			e.stale = true
			return Span{}, false, nil
		}
		e.stale = p.Waits
	}
	return Span{}, false, nil
}

// fill moves the buffer on, and shows the matcher its whole characters.
func (e *backtrackTextEngine) fill() {
	if keep := e.from - e.plan.behind; keep > e.bufferAt {
		kept := e.buffer[min(keep-e.bufferAt, int64(len(e.buffer))):]
		e.buffer = append(e.buffer[:0], kept...)
		e.bufferAt = keep
	}
	e.buffer = e.text.Append(e.buffer, e.bufferEnd(), min(e.text.End(), e.from+maxTextBuffer))
	whole := len(e.buffer)
	if e.plan.enc == charset.UTF8 && (!e.text.Complete() || e.bufferEnd() < e.text.End()) {
		for i := max(whole-utf8.UTFMax+1, 0); i < whole; i++ {
			if !utf8.FullRune(e.buffer[i:]) {
				whole = i
			}
		}
	}
	e.matcher.Show(e.buffer[:whole], e.bufferAt)
	e.stale = false
}

func (e *backtrackTextEngine) surroundings(Span) (text []byte, offset, origin int64) {
	return e.buffer, e.bufferAt, e.origin
}
