package output

import (
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A Layout prints some lines in a form of its own, on one thread. The others are printed as they are.
type Layout interface {
	// Print reports whether it has taken the line. If not, it must have printed nothing.
	Print(*delivery.Line, *Page) (taken bool)
}

// A Page is where a layout prints one line of the input, as one row or several. Each row gets the name and the number.
type Page struct {
	Buffer *[]byte // to be appended to, between BeginRow and EndRow

	text *textFormatter
	line *delivery.Line
}

// BeginRow prints what goes before a row.
func (p *Page) BeginRow() {
	kind := contextLine
	if p.line.Selected {
		kind = selectedLine
	}
	p.text.prefix(p.line, kind, search.Span{End: p.line.Len()}, 0)
}

// RowGrew is to be called now and then in a row that may be very long.
func (p *Page) RowGrew() { p.text.out.lineGrew() }

// EndRow ends a row that is not the last.
func (p *Page) EndRow() {
	p.text.out.addByte('\n')
	p.text.out.lineGrew()
}

// MatchColour returns the sequence that turns on the colour of the line's matches, or nothing.
func (p *Page) MatchColour() string {
	if p.line.Selected {
		return p.text.format.Palette.selectedMatch.on
	}
	return p.text.format.Palette.contextMatch.on
}

// A layoutFormatter prints lines by a layout.
type layoutFormatter struct {
	layout Layout
	page   Page
	others lineFormatter
}

func newLayoutFormatter(out *buffer, f *Format, l *label) *layoutFormatter {
	forRows, forOthers := *f, *f
	forRows.OnlyUTF8 = false
	forOthers.NewLayout = nil
	forOthers.Fields = nil
	page := Page{Buffer: &out.buf, text: newTextFormatter(out, &forRows, l)}
	return &layoutFormatter{layout: f.NewLayout(f), page: page, others: newLineFormatter(out, &forOthers, l)}
}

func (p *layoutFormatter) line(line *delivery.Line) (withheld bool) {
	p.page.line = line
	if !p.layout.Print(line, &p.page) {
		return p.others.line(line)
	}
	text := p.page.text
	text.out.addByte(text.format.Terminator)
	text.out.lineEnded()
	return false
}
