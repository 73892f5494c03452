package output

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

const (
	ellipsis = "[...]"

	// leastAround is the least that is shown on each side of a match, if more
	// than one are.
	leastAround = 8
)

// An excerpt is the parts of a long line that are shown.
type excerpt struct {
	on      bool
	matches []search.Span // that the parts are around
	parts   []search.Span
	inGap   bool // whether the ellipsis for the present gap has been printed
	omitted int  // the matches that are in no part
}

// aroundMatch plans an excerpt of width bytes for one match.
func (e *excerpt) aroundMatch(line *delivery.Line, match search.Span, width int64) {
	e.matches = append(e.matches[:0], match)
	e.plan(line, width)
}

// aroundFirstMatches plans one for as many of the first matches as fit, if the line has any.
func (e *excerpt) aroundFirstMatches(line *delivery.Line, hasMatches bool, width int64) {
	e.matches = e.matches[:0]
	if hasMatches {
		room := width
		for span := range line.Spans() {
			room -= span.End - span.Start + 2*leastAround
			if room < 0 && len(e.matches) > 0 {
				break
			}
			e.matches = append(e.matches, span)
		}
	}
	e.plan(line, width)
}

// plan shares out width bytes among e.matches.
func (e *excerpt) plan(line *delivery.Line, width int64) {
	matches := e.matches
	spare := width
	for _, match := range matches {
		spare -= match.End - match.Start
	}
	if len(matches) == 0 {
		matches = []search.Span{{}}
	}
	share := max(spare, 0) / int64(len(matches))
	*e = excerpt{on: true, matches: e.matches, parts: e.parts[:0]}
	for _, match := range matches {
		size := min(match.End-match.Start+share, width)
		start := max(min(match.Start-share/2, visibleLen(line)-size), 0)
		e.parts = append(e.parts, search.Span{Start: charEdge(line, start, 1), End: charEdge(line, start+size, -1)})
	}
}

// charEdge moves pos in the given direction until it is not inside a character.
func charEdge(line *delivery.Line, pos, step int64) int64 {
	for range utf8.UTFMax - 1 {
		if text := line.From(pos); pos == 0 || len(text) == 0 || utf8.RuneStart(text[0]) {
			break
		}
		pos += step
	}
	return pos
}

// shows reports whether any of line[from:to] is shown.
func (e *excerpt) shows(from, to int64) bool {
	if !e.on {
		return true
	}
	return slices.ContainsFunc(e.parts, func(part search.Span) bool { return part.Start < to && from < part.End })
}

// write prints as much of line[from:to] as the excerpt has.
func (e *excerpt) write(w *textWriter, line *delivery.Line, from, to int64) {
	for _, part := range e.parts {
		start, end := max(from, part.Start), min(to, part.End)
		if start >= end {
			continue
		}
		if start > from {
			e.markGap(w.Out)
		}
		w.write(line, start, end)
		from = end
		e.inGap = false
	}
	if from < to {
		e.markGap(w.Out)
	}
}

func (e *excerpt) markGap(out *Buffer) {
	if !e.inGap {
		out.Add(ellipsis)
		e.inGap = true
	}
}

// end prints how many matches were left out, and turns the excerpt off.
func (e *excerpt) end(out *Buffer) {
	if e.omitted > 0 {
		out.buf = fmt.Appendf(out.buf, " [%d more]", e.omitted)
	}
	e.on = false
	e.omitted = 0
}
