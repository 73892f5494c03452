package search

import (
	"bytes"
	"context"
	"io"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/growing"
)

// A TextMatcher finds the matches of a pattern that is [Pattern.Multiline], in a text that comes
// in pieces. It runs on one goroutine. Its spans are offsets in the text, and may be empty.
//
// It keeps no text. Where a match spans pieces, it reads the earlier ones again, so the caller
// must keep what lies from [TextMatcher.Needed] on.
type TextMatcher struct {
	pattern *Pattern
	text    growing.Text
	engine  textEngine
	groups  groupFinder
	shown   Span  // the part of the text that groups has been given
	end     int64 // of the last match, as the engine has it

	// Under [Options.EmptyMatches], emptyAt is the position of the last match if that is empty, and else -1.
	// The character there ends at charEnd, if that is later.
	emptyAt, charEnd int64
}

// A textEngine finds the matches in a [growing.Text].
type textEngine interface {
	// restart begins a new search at a position.
	restart(pos int64)

	// next returns the next match, if the text so far settles it.
	next(ctx context.Context) (_ Span, found bool, _ error)

	// inDebt reports whether the work done so far leaves less for the rest than a new search has.
	inDebt() bool

	// settled returns a position before which no further match starts.
	settled() int64

	// surroundings returns the text that the last match depends on, the offset of that
	// text, and the offset from which the match was tried.
	surroundings(match Span) (text []byte, offset, origin int64)
}

// Reset begins with a new text that starts at the given offset. What is before the latest piece
// will be read from earlier, at the same offsets.
func (m *TextMatcher) Reset(earlier io.ReaderAt, start int64) {
	m.text.Reset(earlier, start)
	m.SkipTo(start)
}

// Feed lets the text go on to the end of a piece at the given offset, and with last, end there.
// The piece must not change until the next call.
func (m *TextMatcher) Feed(piece []byte, offset int64, last bool) { m.text.Extend(piece, offset, last) }

// Next returns the next match, if the text so far settles it. Each is the leftmost after the one
// before, as for [Matcher.Spans]. After an error, which may be a [*LimitError], it needs a Reset.
func (m *TextMatcher) Next() (match Span, found bool, err error) {
	return m.NextContext(context.Background())
}

// NextContext is Next for a search that may be cancelled. Backtracking can take seconds, and it
// stops with the context's cause.
func (m *TextMatcher) NextContext(ctx context.Context) (match Span, found bool, err error) {
	if m.emptyAt >= 0 && m.pattern.text.emptyInChars {
		if inside, known := m.nextInsideChar(); inside || !known {
			return Span{m.emptyAt, m.emptyAt}, inside, m.text.Err()
		}
	}
	match, found, err = m.engine.next(ctx)
	switch {
	case err != nil && ctx.Err() != nil:
		return Span{}, false, context.Cause(ctx)
	case m.text.Err() != nil:
		return Span{}, false, m.text.Err()
	case err != nil:
		return Span{}, false, &LimitError{err}
	}
	m.end = match.End
	if found {
		m.noteEmpty(match)
	}
	if m.pattern.text.joinsCRLF && match.Start < match.End && m.splitsCRLF(match.End) {
		match.End-- // only a $ can have consumed that CR
	}
	return match, found, nil
}

func (m *TextMatcher) noteEmpty(match Span) {
	m.emptyAt = -1
	if match.Start == match.End && m.pattern.opts.EmptyMatches {
		m.emptyAt = match.End
		m.charEnd = match.End
	}
}

// nextInsideChar moves on to the next byte of the character at an empty match, where the engines do not
// look. It is not known whether there is one while that character has not all come.
func (m *TextMatcher) nextInsideChar() (inside, known bool) {
	if m.charEnd == m.emptyAt {
		text := m.text.From(m.emptyAt)
		if !utf8.FullRune(text) && !m.text.Complete() {
			return false, false
		}
		_, size := utf8.DecodeRune(text)
		m.charEnd += int64(size)
	}
	if m.emptyAt+1 >= m.charEnd {
		return false, true
	}
	m.emptyAt++
	return true, true
}

func (m *TextMatcher) splitsCRLF(pos int64) bool {
	return bytes.HasSuffix(m.text.Before(pos), []byte{'\r'}) && bytes.HasPrefix(m.text.From(pos), []byte{'\n'})
}

// Settled returns an offset before which no further match starts.
func (m *TextMatcher) Settled() int64 { return m.engine.settled() }

// Needed returns the offset of the first byte that may still be read.
func (m *TextMatcher) Needed() int64 {
	m.text.DropBefore(m.Settled() - m.pattern.text.behind)
	return m.text.Floor()
}

// Independent reports whether a search that begins anywhere between two matches finds the same
// ones from there on, given so many bytes before. Several matchers can then share a text.
//
// It is false for a while after much backtracking, which counts against the text that follows. One matcher
// may take over from another only where it is true.
func (m *TextMatcher) Independent(before int64) bool {
	return m.pattern.text.independent && m.pattern.text.behind <= before && !m.engine.inDebt() && m.emptyAt < m.Settled()
}

// SkipTo goes on at the start of a later character in the latest piece, and passes over the
// matches before it.
func (m *TextMatcher) SkipTo(offset int64) {
	m.engine.restart(offset)
	m.shown = Span{Start: -1}
	m.emptyAt = -1
}

// Groups is [Matcher.Groups] for the match that Next has just returned.
func (m *TextMatcher) Groups(match Span) ([]Span, error) {
	g := &m.groups
	g.spans = append(g.spans[:0], match)
	if m.pattern.groups == 0 {
		return g.spans, nil
	}
	plan, err := m.pattern.groupPlan()
	if err == nil && match.Start == match.End && !plan.needsWholeLine {
		return g.allEmpty(m.pattern.groups), nil
	}
	if err == nil && match.End-match.Start > backtrack.Window {
		err = backtrack.ErrWindow
	}
	if err != nil {
		return nil, &LimitError{err}
	}
	text, offset, origin := m.engine.surroundings(Span{match.Start, m.end})
	if m.text.Err() != nil {
		return nil, m.text.Err()
	}
	if shown := (Span{offset, offset + int64(len(text))}); shown == m.shown {
		g.matcher.Allow(backtrack.MaxSteps) // a reset would have it check all that text again
	} else {
		g.reset(plan, text)
		m.shown = shown
	}
	if _, _, err := g.matcher.Find(int(origin-offset), backtrack.Goal(m.end-offset)); err != nil {
		return nil, &LimitError{err}
	}
	return g.collect(m.pattern.groups, offset), nil
}
