package rg

import (
	"iter"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// matchesOf yields the matches that are shown of a line. Context has only those that lie within it.
func matchesOf(line *delivery.Line, f *output.Format) iter.Seq[search.Span] {
	return func(yield func(search.Span) bool) {
		if line.Selected == f.Invert || line.Function {
			return
		}
		end := line.Len()
		if line.Terminated {
			end++
		}
		line.AllMatches()(func(match search.Span) bool {
			hidden := match.Start >= end || !line.Selected && (match.Start < 0 || match.End > end)
			return hidden || yield(match)
		})
	}
}

// A matchList holds the matches of one line, in bounded memory.
type matchList struct {
	first []search.Span
	rest  delivery.Queue // those that first has no room for
	len   int64
}

func (l *matchList) add(match search.Span) {
	l.len++
	if l.len <= delivery.QueuePage {
		l.first = append(l.first, match)
		return
	}
	if l.len == delivery.QueuePage+1 {
		l.rest.Reset(1)
	}
	l.rest.Push([]search.Span{match})
}

func (l *matchList) at(i int64) search.Span {
	if i < delivery.QueuePage {
		return l.first[i]
	}
	return l.rest.At(i - delivery.QueuePage)
}

// clear empties the list. It returns any error that its temporary file has had.
func (l *matchList) clear() (err error) {
	if l.len > delivery.QueuePage {
		err = l.rest.Err()
		l.rest.Reset(1)
	}
	l.first = l.first[:0]
	l.len = 0
	return err
}

// all returns the whole list as marks.
func (l *matchList) all() marks { return marks{list: l, end: l.len, any: l.len > 0} }

// only returns one of its matches as marks.
func (l *matchList) only(i int64) marks { return marks{list: l, next: i, end: i + 1, any: true} }

// marks are the matches of a list that are shown in a row.
type marks struct {
	list      *matchList
	next, end int64 // indexes in the list
	shift     int64 // that is added to their positions
	any       bool  // whether there were any, before some were passed
}

// pop takes the next match, if that starts before limit.
func (m *marks) pop(limit int64) (_ search.Span, ok bool) {
	if m.next == m.end {
		return search.Span{}, false
	}
	match := m.list.at(m.next)
	match.Start += m.shift
	match.End += m.shift
	if match.Start >= limit {
		return search.Span{}, false
	}
	m.next++
	return match, true
}

// passUpTo drops the matches that have nothing from pos on.
func (m *marks) passUpTo(pos int64) {
	for m.next < m.end && m.list.at(m.next).End+m.shift <= pos {
		m.next++
	}
}

// countStarts returns how many matches start in a part.
func (m *marks) countStarts(part search.Span) (n int64) {
	for rest := *m; ; {
		match, ok := rest.pop(part.End)
		if !ok {
			return n
		}
		if match.Start >= part.Start {
			n++
		}
	}
}
