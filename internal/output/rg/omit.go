package rg

import "github.com/sgrep/sgrep/search"

// isTooLong counts any end of the row too.
func (p *pen) isTooLong(row search.Span) bool {
	return p.format.MaxColumns > 0 && row.End-row.Start > p.format.MaxColumns
}

// omit prints a note in the place of a row that is too long, or of its rest.
func (p *pen) omit(row search.Span, matches marks) {
	switch found := p.text.matches.len; {
	case p.dialect.Preview:
		p.preview(row, matches)
	case found > 0 && !p.format.OnlyMatching:
		p.out.Add("[Omitted long line with ")
		p.out.AddNumber(found)
		p.out.Add(" matches]")
	case p.selected:
		p.out.Add("[Omitted long matching line]")
	default:
		p.out.Add("[Omitted long context line]")
	}
	p.end(p.dialect.LineEnd)
}

// preview counts characters as they are seen, where the limit counts bytes. So it may show all of the row.
func (p *pen) preview(row search.Span, matches marks) {
	cut := endOfClusters(p.text, row, p.format.MaxColumns)
	p.paint(p.text.withoutEnd(search.Span{Start: row.Start, End: cut}), matches, p.highlight())
	if !matches.any {
		p.out.Add(" [... omitted end of long line]")
		return
	}
	more := matches.countStarts(search.Span{Start: cut, End: row.End})
	p.out.Add(" [... ")
	p.out.AddNumber(more)
	if more == 1 {
		p.out.Add(" more match]")
	} else {
		p.out.Add(" more matches]")
	}
}
