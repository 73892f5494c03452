package rg

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A jsonPrinter is the [output.Printer] for JSON Lines.
type jsonPrinter struct {
	dialect *Dialect
	quoting output.Quoting
	name    []byte // of the present input, as it is
	path    []byte // the same, as an object
}

func newJSONPrinter(d *Dialect, f *output.Format) *jsonPrinter {
	if f.Escape {
		return &jsonPrinter{dialect: d, quoting: output.EscapeAll}
	}
	return &jsonPrinter{dialect: d, quoting: output.EscapeRequired}
}

func (p *jsonPrinter) Begin(in *input.Input) {
	p.name = append(p.name[:0], in.Name...)
	p.path = p.quoting.AppendData(p.path[:0], p.name, nil)
}

func (p *jsonPrinter) Open(out *output.Buffer) { output.PrintJSONBegin(out, p.path) }

func (p *jsonPrinter) NewFormatter(out *output.Buffer, f *output.Format) output.Formatter {
	return &jsonFormatter{jsonPrinter: p, out: out, format: f, content: content{terminator: [1]byte{f.Terminator}}}
}

// NewPrefix is of no use, as JSON has neither layouts nor fields in its messages.
func (*jsonPrinter) NewPrefix(*output.Buffer, *output.Format) func(*delivery.Line) {
	return func(*delivery.Line) {}
}

func (p *jsonPrinter) End(w *output.Writer, result stage.Result, lines output.Printed, tally output.Tally) output.Tally {
	if !lines.Any {
		return tally
	}
	tally.Printed = lines.Bytes
	figures := tally
	figures.Selected = tally.CountedLines
	output.PrintJSONEnd(&w.Buffer, p.path, result.Binary, result.BinaryAt, &figures)
	return tally
}

type jsonFormatter struct {
	*jsonPrinter
	out     *output.Buffer
	format  *output.Format
	content content
}

// Line implements [output.Formatter].
func (p *jsonFormatter) Line(line *delivery.Line) (withheld bool) {
	out := p.out
	p.content.show(line)
	output.BeginJSONLine(out, line, p.path)
	p.printPart(line, p.content.whole)
	out.Add(`,"line_number":`)
	if p.dialect.Unnumbered {
		out.Add("null")
	} else {
		out.AddNumber(line.Number)
	}
	out.Add(`,"absolute_offset":`)
	out.AddNumber(line.Offset)
	out.Add(`,"submatches":[`)
	opening := `{"match":`
	for match := range matchesOf(line, p.format) {
		out.Add(opening)
		opening = `,{"match":`
		p.printMatch(line, match)
		if out.Err() != nil {
			break
		}
	}
	output.EndJSONLine(out, line)
	return false
}

func (p *jsonFormatter) printMatch(line *delivery.Line, match search.Span) {
	out := p.out
	p.printPart(line, match)
	if template := p.format.Replace; template != nil {
		replaced := &p.content.replaced
		replaced.addReplacement(&p.content, line, match, template)
		replaced.seal()
		out.Add(`,"replacement":`)
		p.quoting.PrintData(out, replaced, 0, replaced.len(), nil)
		out.Fail(replaced.clear())
	}
	out.Add(`,"start":`)
	out.AddNumber(match.Start)
	out.Add(`,"end":`)
	out.AddNumber(match.End)
	out.AddByte('}')
}

// printPart prints one that may have the terminator.
func (p *jsonFormatter) printPart(line *delivery.Line, part search.Span) {
	if part.End > line.Len() {
		p.quoting.PrintData(p.out, line, part.Start, line.Len(), p.content.terminator[:])
	} else {
		p.quoting.PrintData(p.out, line, part.Start, part.End, nil)
	}
}
