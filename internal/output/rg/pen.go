package rg

import (
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/search"
)

// A pen prints the text of a row, and ends it.
type pen struct {
	out      *output.Buffer
	format   *output.Format
	dialect  *Dialect
	escaper  output.Escaper
	text     *content
	selected bool // whether that is a selected line
}

func (p *pen) trimmed(row search.Span) search.Span {
	if p.dialect.Trim {
		return p.text.withoutIndent(row)
	}
	return row
}

// print prints a row, with some matches in their colour if they have one.
func (p *pen) print(row search.Span, matches marks) {
	switch {
	case !p.dialect.Colours.marksMatches():
		p.printPlain(row)
	case p.isTooLong(row): // with colours, ripgrep counts the indent too
		p.omit(p.trimmed(row), matches)
	default:
		p.printPainted(p.trimmed(row), matches)
	}
}

// printPlain leaves the row the end that it has.
func (p *pen) printPlain(row search.Span) {
	row = p.trimmed(row)
	switch {
	case p.isTooLong(row):
		matches := p.text.matches.all()
		matches.shift = row.Start // ripgrep does not allow for what it has cut off
		p.omit(row, matches)
	case p.text.hasEnd(row):
		p.write(row.Start, row.End-1)
		p.end(p.dialect.LineEnd[len(p.dialect.LineEnd)-1:])
	default:
		p.write(row.Start, row.End)
		p.end(p.dialect.LineEnd)
	}
}

// printPainted gives the row the dialect's end.
func (p *pen) printPainted(row search.Span, matches marks) {
	if p.isTooLong(row) {
		p.omit(row, matches)
		return
	}
	p.paint(p.text.withoutEnd(row), matches, p.highlight())
	p.end(p.dialect.LineEnd)
}

// printMatchIn prints a row that has no end, with one match and no highlight. It reports whether that was short enough.
func (p *pen) printMatchIn(row search.Span, match marks) (shown bool) {
	if p.isTooLong(row) {
		p.omit(row, match)
		return false
	}
	p.paint(row, match, "")
	p.end(p.dialect.LineEnd)
	return true
}

// highlight returns the colour of the text around the matches, or nothing.
func (p *pen) highlight() string {
	if p.selected {
		return p.dialect.Colours.highlight
	}
	return ""
}

// paint writes a part in its colours. Matches that touch each other are coloured as one.
func (p *pen) paint(part search.Span, matches marks, around string) {
	colours := &p.dialect.Colours
	if colours.off == "" || !matches.any {
		p.write(part.Start, part.End)
		return
	}
	afterMatch := colours.off
	if around != "" {
		afterMatch = around
	}
	addMarkup(p.out, around)
	pos, inMatch := part.Start, false
	for match, ok := matches.pop(part.End); ok; match, ok = matches.pop(part.End) {
		match = clip(match, part)
		if match.Start >= match.End {
			continue
		}
		if inMatch && match.Start > pos {
			addMarkup(p.out, afterMatch)
			inMatch = false
		}
		if !inMatch {
			p.write(pos, match.Start)
			addMarkup(p.out, colours.match)
			inMatch = true
		}
		p.write(match.Start, match.End)
		pos = match.End
	}
	if inMatch {
		addMarkup(p.out, afterMatch)
	}
	p.write(pos, part.End)
	if around != "" {
		addMarkup(p.out, colours.off)
	}
}

func (p *pen) write(from, to int64) {
	text := p.text
	if p.format.Escape {
		p.escaper.Print(text, from, to, to >= text.size || text.has('\n', to))
		return
	}
	for from < to && p.out.Err() == nil {
		part := text.From(from)
		if len(part) == 0 {
			return // it cannot be read again, as the search will tell
		}
		from += p.out.AddPart(part, to-from)
	}
}

func (p *pen) end(lineEnd string) {
	p.escaper.EndLine()
	addShort(p.out, lineEnd)
	p.out.LineEnded()
}
