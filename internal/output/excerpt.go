package output

import (
	"fmt"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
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
	parts   []search.Span
	inGap   bool // whether the ellipsis for the present gap has been printed
	omitted int  // the matches that are in no part
}

// plan shares out width bytes among as many of the first matches as fit.
func (e *excerpt) plan(line *stream.Line, matches []search.Span, width int64) {
	spare := width
	for _, match := range matches {
		spare -= match.End - match.Start
	}
	if len(matches) == 0 {
		matches = []search.Span{{}}
	}
	share := max(spare, 0) / int64(len(matches))
	e.on, e.inGap, e.omitted, e.parts = true, false, 0, e.parts[:0]
	for _, match := range matches {
		size := min(match.End-match.Start+share, width)
		start := max(min(match.Start-share/2, visibleLen(line)-size), 0)
		e.parts = append(e.parts, search.Span{Start: charEdge(line, start, 1), End: charEdge(line, start+size, -1)})
	}
}

// charEdge moves pos in the given direction until it is not inside a character.
func charEdge(line *stream.Line, pos, step int64) int64 {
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
	for _, part := range e.parts {
		if part.Start < to && from < part.End {
			return true
		}
	}
	return !e.on
}

// abridge plans the excerpt of a line that is longer than MaxColumns.
func (p *Text) abridge(line *stream.Line, matches bool) {
	p.chosen = p.chosen[:0]
	if matches {
		room := p.MaxColumns
		for span := range line.Spans() {
			if room -= span.End - span.Start + 2*leastAround; room < 0 && len(p.chosen) > 0 {
				break
			}
			p.chosen = append(p.chosen, span)
		}
	}
	p.excerpt.plan(line, p.chosen, p.MaxColumns)
}

// shown prints as much of line[from:to] as the excerpt has.
func (p *Text) shown(line *stream.Line, from, to int64) {
	e := &p.excerpt
	if !e.on {
		p.text(line, from, to)
		return
	}
	gap := func() {
		if !e.inGap {
			p.buf, e.inGap = append(p.buf, ellipsis...), true
		}
	}
	for _, part := range e.parts {
		if start, end := max(from, part.Start), min(to, part.End); start < end {
			if start > from {
				gap()
			}
			p.text(line, start, end)
			from, e.inGap = end, false
		}
	}
	if from < to {
		gap()
	}
}

func (p *Text) endExcerpt() {
	if p.excerpt.omitted > 0 {
		p.buf = fmt.Appendf(p.buf, " [%d more]", p.excerpt.omitted)
	}
	p.excerpt.on, p.excerpt.omitted = false, 0
}
