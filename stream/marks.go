package stream

import (
	"iter"

	"github.com/sgrep/sgrep/search"
)

// Marks yields what is to be highlighted in the line, in order and without overlap:
// each of [Line.Spans] with true, and with false, the parts of the matches of
// [Query.And] that those leave free.
func (l *Line) Marks() iter.Seq2[search.Span, bool] {
	return func(yield func(search.Span, bool) bool) {
		if j := l.run.judge; j != nil && len(j.and) > 0 {
			l.mergeSpans(yield)
			return
		}
		l.yieldSpans(l.run.matcher, func(span search.Span) bool { return yield(span, true) })
	}
}

// A spanQueue is the matches of one pattern that are still to come.
type spanQueue struct {
	first search.Span
	more  bool
	next  func() (search.Span, bool)
}

func (l *Line) mergeSpans(yield func(search.Span, bool) bool) {
	queues := make([]spanQueue, len(l.run.judge.and))
	for i := range queues {
		q, matcher := &queues[i], l.run.judge.and[i].matcher
		var stop func()
		q.next, stop = iter.Pull(func(yield func(search.Span) bool) { l.yieldSpans(matcher, yield) })
		defer stop()
		q.first, q.more = q.next()
	}
	pos, wanted := int64(0), true
	fillUpTo := func(limit int64) {
		for wanted {
			free := search.Span{Start: limit}
			for i := range queues {
				q := &queues[i]
				for q.more && q.first.End <= pos {
					q.first, q.more = q.next()
				}
				if start := max(q.first.Start, pos); q.more && (start < free.Start || start == free.Start && q.first.End > free.End) {
					free = search.Span{Start: start, End: min(q.first.End, limit)}
				}
			}
			if free.Start >= limit {
				return
			}
			pos, wanted = free.End, yield(free, false)
		}
	}
	l.yieldSpans(l.run.matcher, func(span search.Span) bool {
		fillUpTo(span.Start)
		pos, wanted = span.End, wanted && yield(span, true)
		return wanted
	})
	fillUpTo(l.Len())
}
