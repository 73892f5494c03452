package output

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A linePrinter prints a series of lines, with a separator between those that are not
// neighbours. A sink has one, and so has each of its branches.
type linePrinter struct {
	out       *Buffer
	format    *Format
	formatter Formatter
	joiner    *textFormatter // the formatter, if a replaced line end may join two lines
	counts    bool           // whether matches are counted
	series
}

// A series is what must be known of some printed lines to go on after them.
type series struct {
	begun    bool
	first    int64 // the offset of the first line
	next     int64 // the offset at which a line would follow the last one
	withheld bool
	counter  MatchCounter
}

func newLinePrinter(out *Buffer, opts *Options, syntax Printer) linePrinter {
	f := &opts.Format
	counts := opts.CountMatches && (!f.Invert || f.Dialect != nil)
	return linePrinter{out: out, format: f, formatter: newFormatter(out, f, syntax), counts: counts}
}

// goOnAt prints what goes before the line at the given offset.
func (p *linePrinter) goOnAt(offset int64) {
	switch {
	case !p.begun:
		p.begun = true
		p.first = offset
	case p.format.Separate && offset != p.next:
		p.out.buf = p.format.appendSeparator(p.out.buf)
	}
}

func (p *linePrinter) print(line *delivery.Line) error {
	if p.joiner != nil && line.Offset != p.next {
		p.joiner.closeLine()
	}
	if !p.begun || p.format.Separate {
		p.goOnAt(line.Offset)
	}
	p.next = line.Offset + line.Len() + 1
	if p.counts {
		p.counter.countAs(p.format, line)
	}
	if p.formatter.Line(line) {
		p.withheld = true
		p.next = 0 // no line can follow there, so the next one gets a separator
	}
	if p.counts {
		p.counter.markup += p.out.Markup
		p.out.Markup = 0
	}
	return p.out.err
}

// A lineSink prints the selected lines and their context.
type lineSink struct {
	out     *Writer
	opts    *Options
	syntax  Printer
	name    string // of the present input
	printer linePrinter
	start   int64 // of its output, in all that has been printed
}

func newLineSink(w *Writer, opts *Options) *lineSink {
	s := &lineSink{out: w, opts: opts, syntax: newPrinter(opts)}
	s.printer = newLinePrinter(&w.Buffer, opts, s.syntax)
	f := &opts.Format
	if text, ok := s.printer.formatter.(*textFormatter); ok && f.Multiline && f.Replace != nil && !f.EachMatch {
		s.printer.joiner = text
	}
	return s
}

func (s *lineSink) Begin(in *input.Input) {
	s.name = in.Name
	s.syntax.Begin(in)
	s.printer.series = series{}
	if s.printer.joiner != nil { // an open line would keep the other live inputs from the console
		s.printer.joiner.open.allowed = in.Pace != input.OneOfMany
	}
	s.start = s.out.Printed()
}

func (s *lineSink) Lines() stage.Sink {
	return stage.Sink{
		Line:   s.line,
		Branch: func(wait func() error) stage.Branch { return newLineBranch(s, wait) },
	}
}

// open prints what goes before the first line of an input.
func (s *lineSink) open() {
	f := &s.opts.Format
	if f.Separate || f.Heading {
		s.out.beginGroup()
	}
	s.syntax.Open(&s.out.Buffer)
}

func (s *lineSink) line(line *delivery.Line) error {
	if !s.printer.begun {
		s.open()
	}
	if err := s.printer.print(line); err != nil || !s.opts.LineBuffered {
		return err
	}
	return s.out.flush()
}

// merge takes over what a branch has printed of the lines that come next.
func (s *lineSink) merge(lines *series, printed []byte, times []timeMark) error {
	if !lines.begun {
		return s.out.err
	}
	if !s.printer.begun {
		s.open()
	}
	if lines.first >= 0 {
		s.printer.goOnAt(lines.first)
	}
	s.out.addBlock(printed, times)
	s.printer.next = lines.next
	s.printer.withheld = s.printer.withheld || lines.withheld
	s.printer.counter.Merge(&lines.counter)
	if s.opts.LineBuffered {
		return s.out.flush()
	}
	return s.out.err
}

func (s *lineSink) End(result stage.Result) Tally {
	if s.printer.joiner != nil {
		s.printer.joiner.closeLine()
	}
	tally := s.printer.counter.TakeTally(result)
	lines := Printed{Any: s.printer.begun, Withheld: s.printer.withheld, Bytes: s.out.Printed() - s.start}
	if lines.Withheld && s.opts.Format.Fields != nil {
		s.out.Report(Message{Input: s.name, Err: fields.ErrTooLong, Failure: true})
		lines.Withheld = false
	}
	tally = s.syntax.End(s.out, result, lines, tally)
	tally.Markup += s.out.Markup
	s.out.Markup = 0
	_ = s.out.flush() // the writer keeps its error
	return tally
}
