package delivery

import (
	"errors"

	"github.com/sgrep/sgrep/search"
)

var (
	errNoGroups     = errors.New("the groups of a match across lines cannot be found: it is longer than 4 MiB, or takes too much backtracking")
	errGroupOutside = errors.New("a group lies outside the lines of its match, so it cannot be printed; take it into the match")
)

// queuedSpans are a line's part of the matches in a queue. Lines must be asked about in order.
type queuedSpans struct {
	queue   *Queue
	line    *Line
	crlf    bool
	joins   bool  // whether a line has all the lines of its matches
	current int64 // the index of the match that was last yielded
	groups  []search.Span
}

// eachWithEmpty yields the matches that touch the line, as offsets from its start. It leaves out
// an empty one at the end of the match before.
func (s *queuedSpans) eachWithEmpty(yield func(search.Span) bool) {
	q, start := s.queue, s.line.Offset
	q.DropBefore(start)
	for i, lastEnd := q.first, q.dropped; i < q.end && q.At(i).Start <= start+s.line.Len(); i++ {
		s.current = i
		match := q.At(i)
		if match.End > lastEnd && !yield(search.Span{Start: match.Start - start, End: match.End - start}) {
			return
		}
		lastEnd = match.End
	}
}

// eachMatch yields those that are not empty.
func (s *queuedSpans) eachMatch(yield func(search.Span) bool) {
	s.eachWithEmpty(func(match search.Span) bool { return match.Start == match.End || yield(match) })
}

// each yields the parts of those that are in the line, without its end. A part is empty only for
// an empty line, or where a match is just the end of joined lines.
func (s *queuedSpans) each(yield func(search.Span) bool) {
	length := s.visibleLen()
	s.eachMatch(func(match search.Span) bool {
		part := clip(match, length)
		if part.Start == part.End && (match.End <= s.line.Len() || length > 0 && !s.joins) {
			return true
		}
		return yield(part)
	})
}

func (s *queuedSpans) visibleLen() int64 {
	length := s.line.Len()
	if s.crlf && length > 0 && string(s.line.From(length-1)) == "\r" {
		length--
	}
	return length
}

func clip(span search.Span, length int64) search.Span {
	return search.Span{Start: min(max(span.Start, 0), length), End: min(max(span.End, 0), length)}
}

// currentGroups returns the span that was last yielded, and its groups if they were kept.
func (s *queuedSpans) currentGroups(span search.Span) ([]search.Span, error) {
	s.groups = append(s.groups[:0], span)
	length := s.visibleLen()
	for _, group := range s.queue.entry(s.current)[1:] {
		if group.Start == NoGroups {
			return nil, errNoGroups
		}
		group = search.Span{Start: group.Start - s.line.Offset, End: group.End - s.line.Offset}
		if group.Start < group.End && (group.Start < 0 || group.End > s.line.Len()+1) {
			return nil, errGroupOutside
		}
		s.groups = append(s.groups, clip(group, length))
	}
	return s.groups, nil
}
