package rg

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/output"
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
		p.prefix(match.Start)
		p.out.AddBytes(p.text[match.Start:match.End])
		addShort(p.out, p.dialect.LineEnd)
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
	p.line = line
	if f.OnlyMatching && line.Selected != f.Invert && !line.Function {
		p.text = text
		p.found = false
		line.Spans()(p.printMatch)
		if p.found || line.Selected {
			return false
		}
	}
	p.prefix(0)
	p.out.AddBytes(text)
	p.out.AddByte(f.Terminator)
	p.out.LineEnded()
	return false
}

// prefix prints that of a selected line itself, unless it has an offset.
func (p *plainFormatter) prefix(offset int64) {
	if !p.line.Selected || p.format.Offsets {
		p.prefixer.print(p.line, place{offset: offset})
		return
	}
	if l := p.prefixer.label; l.named && !p.format.Heading {
		p.out.AddBytes(l.name)
		addShort(p.out, l.after(p.dialect.MatchSeparator))
	}
	if p.prefixer.numbers {
		p.out.AddNumber(p.line.Number)
		addShort(p.out, p.dialect.MatchSeparator)
	}
}

// addShort prints a text that is mostly one byte, which then takes no call.
func addShort(out *output.Buffer, text string) {
	if len(text) == 1 {
		out.AddByte(text[0])
	} else {
		out.Add(text)
	}
}

func (p *plainFormatter) hasRows(text []byte) bool {
	return bytes.IndexByte(text, p.format.Terminator) >= 0
}
