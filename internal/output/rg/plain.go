package rg

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// maxPlain is the length of the longest line that is copied to the output at one go.
const maxPlain = 64 << 10

// isPlain reports whether lines, or matches within lines, are printed as they are, after a prefix that needs no match.
func (p *formatter) isPlain() bool {
	f, d := p.format, p.dialect
	changesText := d.Colours != Colours{} || d.Trim || f.Escape || f.MaxColumns > 0 || f.Replace != nil
	return !changesText && !f.Columns && !f.EachMatch && (!f.Multiline || p.wanted == noMatch)
}

// A plainFormatter is a [formatter] for what a script gets. It spares each line the tests for all that can be asked for.
type plainFormatter struct {
	*formatter // for the lines that are not simple

	text       []byte // of the present line
	printMatch func(search.Span) bool
	found      bool // whether that has been called
}

func newPlainFormatter(general *formatter) *plainFormatter {
	p := &plainFormatter{formatter: general}
	p.printMatch = func(match search.Span) bool {
		p.found = true
		p.prefixer.print(p.line, place{offset: match.Start})
		p.out.AddBytes(p.text[match.Start:match.End])
		p.out.Add(p.dialect.LineEnd)
		p.out.LineEnded()
		return p.out.Err() == nil
	}
	return p
}

// Line implements [output.Formatter].
func (p *plainFormatter) Line(line *delivery.Line) (withheld bool) {
	f, text := p.format, line.From(0)
	if int64(len(text)) != line.Len() || len(text) > maxPlain || !line.Terminated || f.Multiline && line.Selected && p.hasRows(text) {
		return p.formatter.Line(line)
	}
	if f.OnlyMatching && line.Selected != f.Invert && !line.Function {
		p.line = line
		p.text = text
		p.found = false
		line.Spans()(p.printMatch)
		if p.found || line.Selected {
			return false
		}
	}
	p.prefixer.print(line, place{})
	p.out.AddBytes(text)
	p.out.AddByte(f.Terminator)
	p.out.LineEnded()
	return false
}

func (p *plainFormatter) hasRows(text []byte) bool {
	return bytes.IndexByte(text, p.format.Terminator) >= 0
}
