// Package output writes the lines that a search selects: as text, in GNU grep's
// format and some additions to it, or as JSON.
package output

import (
	"io"

	"github.com/sgrep/sgrep/stream"
)

// Options are the format.
type Options struct {
	JSON bool // which takes no notice of the rest, but for Invert and Terminator

	Numbers, Offsets bool
	Columns          bool
	EachMatch        bool  // print a line once for each of its matches
	Heading          bool  // print a name above its lines, and not before each
	MaxColumns       int64 // if positive, the most bytes that are shown of a line
	Replace          Template
	OnlyMatching     bool
	Invert           bool // whether the lines that match are the context
	Required         bool // whether selected lines have further matches to colour
	AlignTabs        bool
	NullAfterName    bool
	Terminator       byte
	Palette          Palette

	// GroupSeparator is the line between lines that are not neighbours, if
	// Separate is set.
	Separate       bool
	GroupSeparator string

	// Escape shows control characters, for a terminal that would obey them.
	Escape bool

	// OnlyUTF8 withholds the lines that are not valid UTF-8.
	OnlyUTF8 bool
}

// A Printer formats one input after another. After a write has failed, it drops
// its output and every method that returns an error returns that one.
type Printer interface {
	// Begin starts on an input. Its lines and count are marked with its name
	// if named. Under AlignTabs, numbers are made as wide as its size.
	Begin(name string, named bool, size int64)

	Line(*stream.Line) error

	// Name and Count print the input's name alone, and its count.
	Name()
	Count(int64)

	// End ends the input, and fills in what it knows of the tally.
	End(stream.Result, *Tally)

	// Withheld reports whether a line of this input was not printed, under OnlyUTF8.
	Withheld() bool

	// Flush writes out what has been printed.
	Flush() error

	// Shrink lets go of a large buffer that is empty, for a printer that may be
	// idle for long.
	Shrink()
}

// New returns a printer that writes to w.
func New(w io.Writer, opts Options) Printer {
	p := &Text{Options: opts, output: output{w: w}}
	if opts.JSON {
		return &JSON{Text: p}
	}
	p.marks[selected] = opts.Palette.separator.wrap(nil, ":")
	p.marks[context] = opts.Palette.separator.wrap(nil, "-")
	return p
}

// AppendSeparator appends the line that parts groups of lines.
func (o *Options) AppendSeparator(buf []byte) []byte {
	return append(o.Palette.separator.wrap(buf, o.GroupSeparator), '\n')
}

// bufferSize is how much output is collected for one write. Each wakes the reader of a
// pipe; with half as much, a search that prints most lines took 4% longer.
const bufferSize = 128 << 10

// output is a buffer that is appended to directly.
type output struct {
	w       io.Writer
	buf     []byte
	flushed int64
	err     error
}

func (o *output) printed() int64 { return o.flushed + int64(len(o.buf)) }

func (o *output) Flush() error {
	if len(o.buf) > 0 && o.err == nil {
		_, o.err = o.w.Write(o.buf)
	}
	o.buf, o.flushed = o.buf[:0], o.printed()
	return o.err
}

func (o *output) Shrink() {
	if len(o.buf) == 0 && cap(o.buf) > 2<<10 {
		o.buf = nil
	}
}
