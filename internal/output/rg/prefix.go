package rg

import (
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// functionSeparator follows the name and the numbers of a line that starts a function.
const functionSeparator = "="

// A prefixer prints what goes before the text of a row.
type prefixer struct {
	out     *output.Buffer
	format  *output.Format
	dialect *Dialect
	label   *label
	numbers bool
}

func newPrefixer(out *output.Buffer, f *output.Format, l *label) prefixer {
	return prefixer{out: out, format: f, dialect: l.dialect, label: l, numbers: f.Numbers && !l.dialect.Unnumbered}
}

// A place is where a row is in its line.
type place struct {
	row    int64 // the number of terminators before it
	offset int64
	column int64 // from 1, or 0 if it has none
}

func (p *prefixer) separatorOf(line *delivery.Line) string {
	switch {
	case line.Selected:
		return p.dialect.MatchSeparator
	case line.Function:
		return functionSeparator
	}
	return p.dialect.ContextSeparator
}

// print ends a link before the last separator.
func (p *prefixer) print(line *delivery.Line, at place) {
	f, colours, separator := p.format, &p.dialect.Colours, p.separatorOf(line)
	linked := p.dialect.Links != nil && p.openLink(line, at)
	due := "" // the separator after the last field
	if p.label.named && !f.Heading {
		p.label.printName(p.out)
		due = p.label.after(separator)
	}
	if p.numbers {
		p.number(due, colours.line, line.Number+at.row)
		due = separator
	}
	if f.Columns && at.column > 0 {
		p.number(due, colours.column, at.column)
		due = separator
	}
	if f.Offsets {
		p.number(due, colours.column, line.Offset+at.offset)
		due = separator
	}
	if linked {
		closeLink(p.out)
	}
	p.out.Add(due)
}

func (p *prefixer) number(before, colour string, n int64) {
	p.out.Add(before)
	if colour == "" {
		p.out.AddNumber(n)
		return
	}
	addMarkup(p.out, colour)
	p.out.AddNumber(n)
	addMarkup(p.out, reset)
}

// openLink reports whether the row has one. Under a heading, that is only so if it leads elsewhere than the heading's.
func (p *prefixer) openLink(line *delivery.Line, at place) bool {
	if !p.label.named || p.format.Heading && !p.dialect.Links.hasLine {
		return false
	}
	number := int64(1)
	if p.numbers {
		number = line.Number + at.row
	}
	return p.label.target.open(p.out, number, max(at.column, 1))
}
