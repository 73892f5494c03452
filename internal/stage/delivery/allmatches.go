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
