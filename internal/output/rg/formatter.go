package rg

import (
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A formatter prints the rows of one line after another.
type formatter struct {
	out     *output.Buffer
	format  *output.Format
	dialect *Dialect
	wanted  wanted

	line     *delivery.Line
	content  content
	prefixer prefixer
	pen      pen
}

// wanted says which matches of a line make a difference to what is printed.
type wanted uint8

const (
	noMatch wanted = iota
	firstMatch
	allMatches
)

func newFormatter(out *output.Buffer, f *output.Format, l *label) *formatter {
	d := l.dialect
	p := &formatter{out: out, format: f, dialect: d, prefixer: newPrefixer(out, f, l)}
	p.content = content{terminator: [1]byte{f.Terminator}, crlf: d.LineEnd == crlf}
	p.pen = pen{out: out, format: f, dialect: d, text: &p.content, escaper: output.Escaper{Out: out}}

	// Once matches are known for any reason, ripgrep tells of them where it omits a line, and in links.
	known := f.Columns || l.opts.CountMatches
	switch {
	case f.OnlyMatching, f.EachMatch, f.Replace != nil, d.Colours.marksMatches():
		p.wanted = allMatches
	case known && (f.MaxColumns > 0 || f.Multiline):
		p.wanted = allMatches
	case f.Columns, known && d.Links != nil:
		p.wanted = firstMatch
	}
	return p
}

// Line implements [output.Formatter].
func (p *formatter) Line(line *delivery.Line) (withheld bool) {
	p.line = line
	p.pen.selected = line.Selected
	p.content.show(line)
	p.findMatches()
	switch {
	case p.content.matches.len == 0:
		p.printUnmatched()
	case p.format.Multiline && line.Selected:
		p.printAcrossLines()
	default:
		p.printWithinLine()
	}
	p.out.Fail(p.content.clear())
	return false
}

func (p *formatter) findMatches() {
	switch {
	case p.wanted == noMatch:
	case p.format.Replace != nil:
		p.content.replace(p.line, p.format)
	default:
		for match := range matchesOf(p.line, p.format) {
			p.content.matches.add(match)
			if p.wanted == firstMatch {
				break
			}
		}
	}
}

func (p *formatter) printUnmatched() {
	f, c := p.format, &p.content
	onlyMatches := f.OnlyMatching || f.EachMatch && f.Multiline
	if onlyMatches && p.line.Selected && !f.Invert && (p.line.Terminated || p.line.Continues || f.Multiline) {
		return // its match is in another line, as it may be in a record
	}
	row := c.whole
	if !f.Multiline && p.markFurtherPatterns() {
		p.prefixer.print(p.line, place{})
		p.pen.print(row, c.matches.all())
		return
	}
	if f.Multiline {
		row = c.rowFrom(0)
	}
	for n := int64(0); n == 0 || row.Start < row.End; n++ {
		p.prefixer.print(p.line, place{row: n, offset: row.Start})
		p.pen.printPlain(row)
		row = c.rowFrom(row.End)
	}
}

func (p *formatter) printWithinLine() {
	f, c := p.format, &p.content
	if !f.OnlyMatching && !f.EachMatch {
		p.prefixer.print(p.line, place{column: c.matches.at(0).Start + 1})
		p.markFurtherPatterns()
		p.pen.print(c.whole, c.matches.all())
		return
	}
	for i := int64(0); i < c.matches.len && p.out.Err() == nil; i++ {
		match := c.matches.at(i)
		p.prefixer.print(p.line, place{offset: match.Start, column: match.Start + 1})
		if f.OnlyMatching {
			p.pen.print(match, c.matches.only(i))
		} else {
			p.pen.print(c.whole, c.matches.only(i))
		}
	}
}

// markFurtherPatterns adds the matches of the patterns that a line must match too, so that they are coloured.
// It reports whether the line has any marks then.
func (p *formatter) markFurtherPatterns() (marked bool) {
	if f := p.format; !f.Required || !p.line.Selected || f.Replace != nil || !p.dialect.Colours.marksMatches() {
		return false
	}
	p.out.Fail(p.content.matches.clear())
	for match := range p.line.Marks() {
		p.content.matches.add(match)
	}
	return p.content.matches.len > 0
}

// printAcrossLines is for a line whose matches may have terminators. It may be several lines of the input.
func (p *formatter) printAcrossLines() {
	c := &p.content
	left := c.matches.all()
	at := place{column: max(c.matches.at(0).Start, 0) + 1} // each row has that of the first match
	for row := c.rowFrom(0); row.Start < row.End && p.out.Err() == nil; row = c.rowFrom(row.End) {
		at.offset = row.Start
		switch {
		case p.format.OnlyMatching:
			left.passUpTo(row.Start)
			p.printPartsOfMatches(row, at.row, left)
		case p.format.EachMatch:
			p.printOncePerMatch(row, at, &left)
		default:
			left.passUpTo(row.Start)
			p.prefixer.print(p.line, at)
			p.pen.printPainted(p.pen.trimmed(row), left)
		}
		at.row++
	}
}

// printPartsOfMatches prints what a row has of each match, with the place at which that match starts.
func (p *formatter) printPartsOfMatches(row search.Span, n int64, left marks) {
	row = p.pen.trimmed(p.content.withoutEnd(row))
	for match, ok := left.pop(row.End); ok; match, ok = left.pop(row.End) {
		if part := clip(match, row); part.Start < part.End {
			p.prefixer.print(p.line, place{row: n, offset: match.Start, column: max(match.Start, 0) + 1})
			p.pen.printMatchIn(part, left.list.only(left.next-1))
		}
	}
}

// printOncePerMatch prints a row for each match that starts in it. If it is omitted, the next row of the match is tried.
func (p *formatter) printOncePerMatch(first search.Span, start place, left *marks) {
	for match, ok := left.pop(first.End); ok; match, ok = left.pop(first.End) {
		at, shown := start, match.Start < 0 // with an earlier line
		for row := first; !shown && row.Start < min(row.End, match.End); row = p.content.rowFrom(row.End) {
			at.offset = row.Start
			at.column = max(match.Start-row.Start, 0) + 1
			p.prefixer.print(p.line, at)
			shown = p.pen.printMatchIn(p.pen.trimmed(p.content.withoutEnd(row)), left.list.only(left.next-1))
			at.row++
		}
	}
}

// clip returns what a part has of a match. That is empty if its End is not after its Start.
func clip(match, part search.Span) search.Span {
	return search.Span{Start: max(match.Start, part.Start), End: min(match.End, part.End)}
}
