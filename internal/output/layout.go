package output

import (
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A Layout prints some lines in a form of its own, on one thread. The others are printed as they are.
type Layout interface {
	// Print reports whether it has taken the line. If not, it must have printed nothing.
	Print(*delivery.Line, *Page) (taken bool)
}

// A Page is where a layout prints one line of the input, as one row or several. Each row gets the name and the number.
type Page struct {
	Buffer *[]byte // to be appended to, between BeginRow and EndRow

	out    *Buffer
	format *Format
	prefix func(*delivery.Line)
	line   *delivery.Line
}

// BeginRow prints what goes before a row.
func (p *Page) BeginRow() { p.prefix(p.line) }

// RowGrew is to be called now and then in a row that may be very long.
func (p *Page) RowGrew() { p.out.LineGrew() }

// EndRow ends a row that is not the last.
func (p *Page) EndRow() {
	p.out.AddByte('\n')
	p.out.LineGrew()
}

// MatchColour returns the sequence that turns on the colour of the line's matches, or nothing.
func (p *Page) MatchColour() string {
	if p.line.Selected {
		return p.format.Palette.selectedMatch.on
	}
	return p.format.Palette.contextMatch.on
}

// A layoutFormatter prints lines by a layout.
type layoutFormatter struct {
	layout Layout
	page   Page
	others Formatter
}

func newLayoutFormatter(out *Buffer, f *Format, syntax Printer) *layoutFormatter {
	forOthers := *f
	forOthers.NewLayout = nil
	forOthers.Fields = nil
	page := Page{Buffer: &out.buf, out: out, format: f, prefix: syntax.NewPrefix(out, f)}
	return &layoutFormatter{layout: f.NewLayout(f), page: page, others: newFormatter(out, &forOthers, syntax)}
}

func (p *layoutFormatter) Line(line *delivery.Line) (withheld bool) {
	p.page.line = line
	if !p.layout.Print(line, &p.page) {
		return p.others.Line(line)
	}
	p.page.out.AddByte(p.page.format.Terminator)
	p.page.out.LineEnded()
	return false
}
