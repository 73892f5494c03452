package delivery

import (
	"iter"

	"github.com/sgrep/sgrep/search"
)

// eachMark is [Line.Marks] for a line of the given length.
func (f *spanFinder) eachMark(length int64, yield func(search.Span, bool) bool) {
	if len(f.marked) == 0 {
		f.each(func(span search.Span) bool { return yield(span, true) })
		return
	}
	var others spanMerger
	for _, matcher := range f.marked {
		next, stop := iter.Pull(func(yield func(search.Span) bool) { f.find(matcher, yield) })
		defer stop()
		others.add(next)
	}
	wanted := true
	fillUpTo := func(limit int64) {
		for wanted {
			span, found := others.nextBefore(limit)
			if !found {
				return
			}
			wanted = yield(span, false)
		}
	}
	f.each(func(span search.Span) bool {
		fillUpTo(span.Start)
		others.pos = span.End
		wanted = wanted && yield(span, true)
		return wanted
	})
	fillUpTo(length)
}

// A spanMerger gives the spans of several patterns in order, cut so that none overlap.
type spanMerger struct {
	queues []spanQueue
	pos    int64 // all before it has been given
}

// A spanQueue is the spans of one pattern that are still to come.
type spanQueue struct {
	first search.Span
	more  bool
	next  func() (search.Span, bool)
}

func (m *spanMerger) add(next func() (search.Span, bool)) {
	first, more := next()
	m.queues = append(m.queues, spanQueue{first: first, more: more, next: next})
}

// nextBefore returns the next span that starts before limit, cut at limit.
func (m *spanMerger) nextBefore(limit int64) (_ search.Span, found bool) {
	best := search.Span{Start: limit}
	for i := range m.queues {
		q := &m.queues[i]
		for q.more && q.first.End <= m.pos {
			q.first, q.more = q.next()
		}
		start := max(q.first.Start, m.pos)
		if q.more && (start < best.Start || start == best.Start && q.first.End > best.End) {
			best = search.Span{Start: start, End: min(q.first.End, limit)}
		}
	}
	if best.Start >= limit {
		return search.Span{}, false
	}
	m.pos = best.End
	return best, true
}
