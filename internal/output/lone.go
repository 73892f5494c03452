package output

import (
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A LonePrinter prints lines for a report that puts them in an order of its own. Each stands alone:
// there are no headings, and JSON has no messages about the input.
type LonePrinter struct {
	out       Buffer
	opts      Options
	formatter Formatter
}

// NewLonePrinter returns a printer for the lines of one input.
func NewLonePrinter(w io.Writer, opts *Options, in *input.Input) *LonePrinter {
	p := &LonePrinter{out: Buffer{w: w, limit: bufferSize}, opts: *opts}
	p.opts.Format.Heading = false
	syntax := newPrinter(&p.opts)
	syntax.Begin(in)
	p.formatter = newFormatter(&p.out, &p.opts.Format, syntax)
	return p
}

// Print writes a line, perhaps in several parts. It reports whether it has withheld some of it.
func (p *LonePrinter) Print(line *delivery.Line) (withheld bool, err error) {
	withheld = p.formatter.Line(line)
	return withheld, p.out.flush()
}
