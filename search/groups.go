package search

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A groupPlan is what all matchers share to find the groups of a match.
type groupPlan struct {
	prog             *backtrack.Program
	needsWholeLine   bool // whether a match depends on more than its span and one character on each side
	startsBeforeSpan bool // whether it depends on where the search began, as with \K and verbs
}

func planGroups(tree *syntax.Tree) (*groupPlan, error) {
	prog, err := backtrack.Compile(tree, backtrack.AllGroups)
	plan := &groupPlan{prog: prog, startsBeforeSpan: tree.Root.Uses(syntax.ResetStart) || tree.Root.HasControlFlow()}
	plan.needsWholeLine = plan.startsBeforeSpan || tree.Root.Uses(syntax.Look, syntax.NotLook, syntax.Atomic)
	return plan, err
}

type groupFinder struct {
	matcher *backtrack.Matcher
	spans   []Span
}

func (g *groupFinder) reset(plan *groupPlan, text []byte) {
	if g.matcher == nil {
		g.matcher = backtrack.New(plan.prog)
	}
	g.matcher.Reset(text, backtrack.MaxSteps)
}

// collect adds the groups of the last match to the spans. The matcher's text is at an offset.
func (g *groupFinder) collect(groups int, offset int64) []Span {
	for n := 1; n <= groups; n++ {
		start, end := g.matcher.Group(n)
		g.spans = append(g.spans, Span{offset + int64(max(start, 0)), offset + int64(max(end, 0))})
	}
	return g.spans
}

// allEmpty is collect for an empty match. That may be inside a character, where the matcher cannot start.
func (g *groupFinder) allEmpty(groups int) []Span {
	for range groups {
		g.spans = append(g.spans, g.spans[0])
	}
	return g.spans
}

// Groups returns the span that Spans or SpansAt has just yielded, followed by those
// of the pattern's groups in it. A group that took no part is empty. Where the match
// can be divided in several ways, earlier repeats and alternatives are preferred.
// The result is valid until the next call.
//
// Groups are found by backtracking, so an error may be a [*LimitError].
func (m *Matcher) Groups(match Span) ([]Span, error) {
	g := &m.groupFinder
	g.spans = append(g.spans[:0], match)
	if m.pattern.groups == 0 {
		return g.spans, nil
	}
	plan, err := m.pattern.groupPlan()
	if err != nil {
		return nil, &LimitError{err}
	}
	if match.Start == match.End && !plan.needsWholeLine {
		return g.allEmpty(m.pattern.groups), nil
	}
	origin := max(match.Start-utf8.UTFMax, 0)
	limit := min(match.End+utf8.UTFMax, m.line.Len())
	from := match.Start
	if plan.needsWholeLine {
		origin, limit = 0, m.line.Len()
	}
	if plan.startsBeforeSpan {
		from = m.searchStart(match)
	}
	if limit-origin > backtrack.MaxLine {
		return nil, &LimitError{backtrack.ErrLineTooLong}
	}
	text := m.line.From(origin, int(limit-origin))
	if text == nil {
		return nil, m.line.Err()
	}
	g.reset(plan, text[:limit-origin])
	if plan.startsBeforeSpan {
		again := backtrackSpanner{matcher: g.matcher, goal: backtrack.Preferred, line: text[:limit], pos: int(from)}
		err = again.skipTo(match.End)
	} else {
		_, _, err = g.matcher.Find(int(from-origin), backtrack.Goal(match.End-origin))
	}
	if err != nil {
		return nil, &LimitError{err}
	}
	return g.collect(m.pattern.groups, origin), nil
}

// maxSpanEnds is the number of spans of a line whose groups can be asked for again after
// later spans have been yielded.
const maxSpanEnds = 4096

// noteSpanEnd remembers where the search for the next span starts.
func (m *Matcher) noteSpanEnd(end int64) {
	if m.pattern.groups > 0 {
		m.spanEnds = append(m.spanEnds[:min(len(m.spanEnds), maxSpanEnds)], end)
	}
}

// searchStart returns where the search started that found a span.
func (m *Matcher) searchStart(span Span) int64 {
	if earlier, _ := slices.BinarySearch(m.spanEnds, span.End); earlier > 0 {
		return m.spanEnds[earlier-1]
	}
	return 0
}
