package output

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A grepPrinter is the [Printer] for a format without a dialect.
type grepPrinter struct {
	opts  *Options
	label label
}

func (p *grepPrinter) Begin(in *input.Input) { p.label.set(in, p.opts) }

func (p *grepPrinter) Open(out *Buffer) {
	switch f := &p.opts.Format; {
	case f.Syntax == JSON:
		PrintJSONBegin(out, p.label.name)
	case p.label.heading:
		p.label.printName(out, f)
	}
}

func (p *grepPrinter) NewFormatter(out *Buffer, f *Format) Formatter {
	switch {
	case f.Fields != nil:
		return newObjectFormatter(out, f, &p.label)
	case f.Syntax == JSON:
		return &jsonFormatter{out: out, format: f, label: &p.label}
	case f.isPlain():
		return newPlainFormatter(out, f, &p.label)
	}
	return newTextFormatter(out, f, &p.label)
}

func (p *grepPrinter) NewPrefix(out *Buffer, f *Format) func(*delivery.Line) {
	own := *f
	own.OnlyUTF8 = false
	text := newTextFormatter(out, &own, &p.label)
	return func(line *delivery.Line) { text.prefix(line, kindOf(line), search.Span{End: line.Len()}, 0) }
}

func (p *grepPrinter) End(w *Writer, result stage.Result, lines Printed, tally Tally) Tally {
	// Like ripgrep, JSON says nothing of an input without a line.
	if p.opts.Format.Syntax == JSON && (lines.Any || result.Hidden) {
		tally.Printed = lines.Bytes
		if !lines.Any {
			PrintJSONBegin(&w.Buffer, p.label.name)
		}
		binary := result.Binary && result.BinaryAt < max(result.Bytes, 1) || result.Hidden
		PrintJSONEnd(&w.Buffer, p.label.name, binary, result.BinaryAt, &tally)
	}
	if !p.opts.SkipBinary && (result.Hidden || lines.Withheld) {
		w.ReportBinary(p.label.plain)
	}
	if p.opts.Passthru && result.Binary && (!p.opts.SkipBinary || lines.Any) {
		w.Report(Message{Input: p.label.plain, Err: &BinaryRestError{result.BinaryAt}})
	}
	return tally
}

// A grepSummariser is the [Summariser] for a format without a dialect.
type grepSummariser struct {
	summary Summary
	opts    *Options
	label   label
}

func (s *grepSummariser) Begin(in *input.Input) {
	if s.summary == Count || s.summary == MatchCount || s.opts.Format.Syntax == JSON {
		s.label.set(in, s.opts)
	} else {
		s.label.setName(in, &s.opts.Format)
	}
}

func (s *grepSummariser) End(out *Buffer, result stage.Result, tally Tally) Tally {
	switch selected := result.Selected > 0; {
	case s.summary == Count:
		s.printCount(out, tally.Selected)
	case s.summary == MatchCount:
		s.printCount(out, tally.Matches)
	case s.summary == NameIfSelected && selected, s.summary == NameIfUnselected && !selected:
		s.label.printName(out, &s.opts.Format)
	}
	return tally
}

func (s *grepSummariser) printCount(out *Buffer, n int64) {
	if prefix := s.label.prefixes[selectedLine]; len(prefix) > 0 {
		s.label.link.open(out, 1, 1)
		out.AddBytes(prefix)
		s.label.link.close(out)
	}
	out.AddNumber(n)
	out.AddByte('\n')
}
