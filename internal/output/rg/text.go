package rg

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A textPrinter is the [output.Printer] for text.
type textPrinter struct{ label label }

func (p *textPrinter) Begin(in *input.Input) { p.label.set(in) }

func (p *textPrinter) Open(out *output.Buffer) {
	if l := &p.label; l.named && l.opts.Format.Heading {
		l.printBefore(out, l.dialect.LineEnd)
	}
}

func (p *textPrinter) NewFormatter(out *output.Buffer, f *output.Format) output.Formatter {
	general := newFormatter(out, f, &p.label)
	if general.isPlain() {
		return newPlainFormatter(general)
	}
	return general
}

func (p *textPrinter) NewPrefix(out *output.Buffer, f *output.Format) func(*delivery.Line) {
	prefixer := newPrefixer(out, f, &p.label)
	return func(line *delivery.Line) { prefixer.print(line, place{}) }
}

func (p *textPrinter) End(w *output.Writer, result stage.Result, _ output.Printed, tally output.Tally) output.Tally {
	if result.Binary && result.Selected > 0 {
		p.printBinary(&w.Buffer, result)
		w.MarkGroup()
	}
	if result.Hidden {
		tally.CountedLines++
		if !p.label.opts.Format.Invert {
			tally.Matches++
		}
	}
	return tally
}

// printBinary says that a NUL byte has kept some lines from being printed.
func (p *textPrinter) printBinary(out *output.Buffer, result stage.Result) {
	if p.label.named {
		p.label.print(out)
		out.Add(": ")
	}
	if result.Skipped {
		out.Add("WARNING: stopped searching binary file after match")
	} else {
		out.Add("binary file matches")
	}
	out.Add(` (found "\0" byte around offset `)
	out.AddNumber(result.BinaryAt)
	out.Add(")\n")
}
