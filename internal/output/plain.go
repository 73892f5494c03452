package output

import (
	"strconv"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// isPlain reports whether lines or matches are printed as they are, after at most a name
// and a line number.
func (f *Format) isPlain() bool {
	changesText := f.Palette != Palette{} || f.Links != nil || f.Escape || f.MaxColumns > 0 || f.Replace != nil
	return !changesText && !f.Offsets && !f.Columns && !f.EachMatch && !f.AlignTabs && !f.Heading
}

// A plainFormatter is a [textFormatter] for a plain format, which is what a script gets.
// It spares each line and each match the tests for all that a format can ask for.
type plainFormatter struct {
	*textFormatter // for lines that are long, or may have to be withheld

	text       []byte // of the present line
	start      []byte // of each line of its output
	printMatch func(search.Span) bool
}

func newPlainFormatter(out *Buffer, f *Format, l *label) *plainFormatter {
	p := &plainFormatter{textFormatter: newTextFormatter(out, f, l)}
	p.printMatch = func(span search.Span) bool {
		p.print(p.text[span.Start:span.End])
		return out.err == nil
	}
	return p
}

func (p *plainFormatter) Line(line *delivery.Line) (withheld bool) {
	f, text := p.format, line.From(0)
	if int64(len(text)) != line.Len() || len(text) > bufferSize || f.OnlyUTF8 && (f.OnlyMatching || !utf8.Valid(text)) {
		return p.textFormatter.Line(line)
	}
	kind := kindOf(line)
	if kind == functionLine {
		return p.textFormatter.Line(line)
	}
	p.start = append(p.start[:0], p.label.prefixes[kind]...)
	if f.Numbers {
		p.start = append(strconv.AppendInt(p.start, line.Number, 10), marks[kind][0])
	}
	switch {
	case !f.OnlyMatching:
		p.print(text)
	case line.Selected != f.Invert:
		p.text = text
		line.Spans()(p.printMatch)
	}
	return false
}

func (p *plainFormatter) print(text []byte) {
	buf := p.out.buf
	if len(p.start) > 0 {
		buf = append(buf, p.start...)
	}
	buf = append(buf, text...)
	buf = append(buf, p.format.Terminator)
	p.out.buf = buf
	p.out.LineEnded()
}
