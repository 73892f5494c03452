package delivery

import (
	"iter"

	"github.com/sgrep/sgrep/search"
)

// AllMatches yields each match that touches the line, whole, and any empty ones too. One that spans
// lines may start before 0 or end after the terminator.
func (l *Line) AllMatches() iter.Seq[search.Span] {
	return func(yield func(search.Span) bool) {
		if l.spans.queued != nil {
			l.spans.queued.eachWithEmpty(yield)
		} else {
			l.spans.each(yield)
		}
	}
}

// WholeGroups is Groups for the match that AllMatches has just yielded. A group may include the terminator.
func (l *Line) WholeGroups(match search.Span) []search.Span {
	groups := l.spans.groups(match)
	if s := l.spans.queued; s != nil && groups != nil {
		for i, group := range s.queue.entry(s.current)[:len(groups)] {
			groups[i] = clip(search.Span{Start: group.Start - l.Offset, End: group.End - l.Offset}, l.Len()+1)
		}
	}
	return groups
}

// TakesEnd reports whether the match that Spans has just yielded has the line's terminator, which its span
// leaves out. For a number above 0, it tells that of a group.
func (l *Line) TakesEnd(group int) bool {
	s := l.spans.queued
	if s == nil {
		return false
	}
	span, end := s.queue.entry(s.current)[group], l.Offset+l.Len()
	return span.Start <= end && end < span.End
}
