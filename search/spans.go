package search

import (
	"io"
	"iter"

	"github.com/sgrep/sgrep/internal/sys/window"
)

// A spanner finds the matches in one line.
type spanner interface {
	Reset(line *window.Window)

	// Next returns the next match that is not empty, or start == end. One for a pattern that
	// yields empty matches returns those too, and at last -1, -1.
	Next() (start, end int64, err error)

	name() string
}

// A Span is the place of a match in its line, in bytes: line[Start:End].
type Span struct{ Start, End int64 }

// Spans yields the matches in a line, given without its terminator, that are
// not empty, or under [Options.EmptyMatches] all. Each is the leftmost after the one before, and of those the
// longest, or in [Perl] syntax and ripgrep's the one that the pattern prefers. An error, a
// [*LimitError], comes last. Spans does not disturb a Scan in progress.
func (m *Matcher) Spans(line []byte) iter.Seq2[Span, error] {
	return func(yield func(Span, error) bool) {
		m.line.Show(m.pattern.end.Trim(line))
		m.yieldSpans(yield)
	}
}

// SpansAt is [Matcher.Spans] for a line that need not fit in memory. An error
// may also be one from reading it.
func (m *Matcher) SpansAt(line *io.SectionReader) iter.Seq2[Span, error] {
	return func(yield func(Span, error) bool) {
		m.line.Open(line, 0, line.Size())
		if n := line.Size(); n > 0 && len(m.pattern.end.Trim(m.line.From(n-1, 1))) == 0 {
			m.line.Cut(n - 1)
		}
		m.yieldSpans(yield)
	}
}

func (m *Matcher) yieldSpans(yield func(Span, error) bool) {
	if m.pattern.Empty() && !m.pattern.opts.EmptyMatches { // it would be tried at each byte
		return
	}
	if m.spanner == nil {
		m.spanner = m.pattern.newSpanner()
	}
	m.spanEnds = m.spanEnds[:0]
	m.spanner.Reset(&m.line)
	for {
		start, end, err := m.spanner.Next()
		switch {
		case m.line.Err() != nil:
			yield(Span{}, m.line.Err())
		case err != nil:
			yield(Span{}, &LimitError{err})
		case (start < end || start >= 0 && m.pattern.yieldsEmpty()) && yield(Span{start, end}, nil):
			m.noteSpanEnd(end)
			continue
		}
		return
	}
}
