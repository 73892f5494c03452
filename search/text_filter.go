package search

import (
	"math"
	"time"

	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/growing"
)

// noLimit is later than any position, and can still be added to.
const noLimit = math.MaxInt64 / 4

// candidateTime is about what the DFA takes to reject a candidate.
const candidateTime = 100 * time.Nanosecond

// A textFilter finds the places at which a multiline pattern may match. Like an [enginePicker], it
// times the plan's filters on the text now and then, and goes on with the fastest.
type textFilter struct {
	plan      *textPlan
	chosen    *filter.Filter // nil if there is none
	interval  int
	remaining int // the bytes to go until the next timing
}

func newTextFilter(plan *textPlan) textFilter {
	f := textFilter{plan: plan, interval: firstInterval, remaining: firstInterval}
	if len(plan.filters) > 0 {
		f.chosen = plan.filters[0]
	}
	return f
}

// candidates returns a stretch of the text from pos on, as [filter.Filter.Find] does. The next match
// starts at earliest or later, and does not end before first.
func (f *textFilter) candidates(text *growing.Text, pos int64) (earliest, first, last int64) {
	if f.chosen == nil {
		return pos, pos, noLimit
	}
	view := text.From(pos)
	if f.remaining <= 0 && len(view) >= sampleBytes && len(f.plan.filters) > 1 {
		f.choose(view[:sampleBytes])
	}
	from, to := f.chosen.Find(view)
	f.remaining = max(f.remaining-to, 0)
	if from == len(view) { // but the end of the view may cut what the filter looks for
		from = max(len(view)-2*filter.MaxLength, 0)
	}
	charAt := func(i int) int64 {
		for !f.plan.enc.StartsChar(view, i) {
			i--
		}
		return pos + int64(i)
	}
	return charAt(f.chosen.Earliest(view[:from])), charAt(from), pos + int64(to)
}

func (f *textFilter) choose(sample []byte) {
	fastest := time.Duration(math.MaxInt64)
	for _, candidate := range f.plan.filters {
		start := time.Now()
		var checking time.Duration
		for rest := sample; len(rest) > 0; {
			from, to := candidate.Find(rest)
			checking += candidateTime + time.Duration(to-from)
			if !candidate.Near() { // then the start is found by reading backwards, perhaps all the way
				checking += time.Duration(from - candidate.Earliest(rest[:from]))
			}
			rest = rest[to:]
		}
		if took := time.Since(start) + checking; took < fastest {
			fastest = took
			f.chosen = candidate
		}
	}
	f.interval = min(2*f.interval, maxInterval)
	f.remaining = f.interval
}
