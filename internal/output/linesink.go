package output

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A lineFormatter prints lines in one syntax. What it prints of a line does not depend on
// the lines before, so several can work on one input at once.
type lineFormatter interface {
	// line prints a line, and reports whether it has withheld some of it.
	line(*delivery.Line) (withheld bool)
}

func newLineFormatter(out *buffer, f *Format, l *label) lineFormatter {
	switch {
	case f.timed:
		untimed := *f
		untimed.timed = false
		return &timedFormatter{out: out, inner: newLineFormatter(out, &untimed, l)}
	case f.NewLayout != nil:
		return newLayoutFormatter(out, f, l)
	case f.Fields != nil && f.Syntax == JSONRows:
		return newObjectFormatter(out, f, l)
	case f.Fields != nil:
		return newFieldsFormatter(out, f, l)
	case f.Syntax == JSON:
		return &jsonFormatter{out: out, format: f, label: l}
	case f.isPlain():
		return newPlainFormatter(out, f, l)
	default:
		return newTextFormatter(out, f, l)
	}
}

// A linePrinter prints a series of lines, with a separator between those that are not
// neighbours. A sink has one, and so has each of its branches.
type linePrinter struct {
	out       *buffer
	format    *Format
	formatter lineFormatter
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

func newLinePrinter(out *buffer, opts *Options, l *label) linePrinter {
	f := &opts.Format
	return linePrinter{out: out, format: f, formatter: newLineFormatter(out, f, l), counts: opts.CountMatches && !f.Invert}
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
	p.goOnAt(line.Offset)
	p.next = line.Offset + line.Len() + 1
	if p.counts {
		p.counter.Count(line)
	}
	if p.formatter.line(line) {
		p.withheld = true
		p.next = 0 // no line can follow there, so the next one gets a separator
	}
	return p.out.err
}

// A lineSink prints the selected lines and their context.
type lineSink struct {
	out     *Writer
	opts    *Options
	label   label
	printer linePrinter
	start   int64 // of the present input, in all that has been printed
}

func newLineSink(w *Writer, opts *Options) *lineSink {
	s := &lineSink{out: w, opts: opts}
	s.printer = newLinePrinter(&w.buffer, opts, &s.label)
	f := &opts.Format
	if text, ok := s.printer.formatter.(*textFormatter); ok && f.Multiline && f.Replace != nil && !f.EachMatch {
		s.printer.joiner = text
	}
	return s
}

func (s *lineSink) Begin(in *input.Input) {
	s.label.set(in, s.opts)
	s.printer.series = series{}
	if s.printer.joiner != nil { // an open line would keep the other live inputs from the console
		s.printer.joiner.open.allowed = in.Pace != input.OneOfMany
	}
	s.start = s.out.printed()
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
	switch {
	case f.Syntax == JSON:
		printJSONBegin(&s.out.buffer, &s.label)
	case s.label.heading:
		s.label.printName(&s.out.buffer, f)
	}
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
	// Like ripgrep, JSON says nothing of an input without a line.
	if s.opts.Format.Syntax == JSON && (s.printer.begun || result.Hidden) {
		tally.Printed = s.out.printed() - s.start
		if !s.printer.begun {
			printJSONBegin(&s.out.buffer, &s.label)
		}
		printJSONEnd(&s.out.buffer, &s.label, result, &tally)
	}
	s.reportBinary(result)
	_ = s.out.flush() // the writer keeps its error
	return tally
}

// reportBinary says which lines were not printed for being binary.
func (s *lineSink) reportBinary(result stage.Result) {
	withheld := s.printer.withheld
	if withheld && s.opts.Format.Fields != nil {
		s.out.Report(Message{Input: s.label.plain, Err: fields.ErrTooLong, Failure: true})
		withheld = false
	}
	if !s.opts.SkipBinary && (result.Hidden || withheld) {
		s.out.ReportBinary(s.label.plain)
	}
	if s.opts.Passthru && result.Binary && (!s.opts.SkipBinary || s.printer.begun) {
		s.out.Report(Message{Input: s.label.plain, Err: &BinaryRestError{result.BinaryAt}})
	}
}
