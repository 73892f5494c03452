package output

import (
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A Dialect is the way in which another program prints lines and summaries. The sinks of this package
// still see to the threads, the order and the separators. What sums up a whole run is left to the caller.
type Dialect interface {
	NewPrinter(*Options) Printer
	NewSummariser(Summary, *Options) Summariser

	// Count returns what a line adds to [Tally.Matches] and [Tally.CountedLines].
	Count(*delivery.Line, *Format) (matches, lines int64)

	// Newline returns the end of a line that has no text of an input.
	Newline() string
}

// A Printer prints the lines of one input after another, for one worker.
type Printer interface {
	// Begin starts on an input. Most have no line to print, so it must be cheap.
	Begin(*input.Input)

	// Open prints what goes before the input's first line.
	Open(*Buffer)

	// NewFormatter returns what prints the lines of the present input on one thread. It serves later inputs too.
	NewFormatter(*Buffer, *Format) Formatter

	// NewPrefix is NewFormatter for only what goes before a line, such as its number.
	NewPrefix(*Buffer, *Format) func(*delivery.Line)

	// End prints what is said of the input as a whole, and completes its tally.
	End(*Writer, stage.Result, Printed, Tally) Tally
}

// Printed tells what has come of the lines of an input.
type Printed struct {
	Any      bool // whether there were any, so that [Printer.Open] has been called
	Withheld bool
	Bytes    int64
}

// A Formatter prints lines. What it prints of one does not depend on
// the lines before, so several can work on one input at once.
type Formatter interface {
	// Line prints a line, and reports whether it has withheld some of it.
	Line(*delivery.Line) (withheld bool)
}

// A Summariser prints a [Summary] of one input after another.
type Summariser interface {
	Begin(*input.Input)

	// End prints what is said of the input, and completes its tally.
	End(*Buffer, stage.Result, Tally) Tally
}

func newPrinter(opts *Options) Printer {
	if f := &opts.Format; f.Dialect != nil && f.Syntax != JSONRows {
		return f.Dialect.NewPrinter(opts)
	}
	return &grepPrinter{opts: opts}
}

func newSummariser(s Summary, opts *Options) Summariser {
	if dialect := opts.Format.Dialect; dialect != nil {
		return dialect.NewSummariser(s, opts)
	}
	return &grepSummariser{summary: s, opts: opts}
}

// newFormatter returns that of a printer, with what is the same for all printers around it.
func newFormatter(out *Buffer, f *Format, syntax Printer) Formatter {
	switch {
	case f.timed:
		untimed := *f
		untimed.timed = false
		return &timedFormatter{out: out, inner: newFormatter(out, &untimed, syntax)}
	case f.NewLayout != nil:
		return newLayoutFormatter(out, f, syntax)
	case f.Fields != nil && f.Syntax != JSONRows:
		return newFieldsFormatter(out, f, syntax)
	}
	return syntax.NewFormatter(out, f)
}
