package output

import (
	"bytes"
	"io"
	"strings"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A Replacer prints lines with their matches replaced, and nothing else: no name, number or colour.
type Replacer struct {
	out     Buffer
	text    *textFormatter
	dialect Dialect

	// What a dialect has printed of the present line.
	printed, ended bool
}

// NewReplacer returns one that replaces as the format does.
func NewReplacer(w io.Writer, f *Format) *Replacer {
	r := &Replacer{out: Buffer{w: w, limit: bufferSize}, dialect: f.Dialect}
	r.text = newTextFormatter(&r.out, &Format{Replace: f.Replace, Multiline: f.Multiline, Terminator: '\n'}, new(label))
	return r
}

// Print writes a selected line, and then a newline unless a match has taken that. It adds one to a last line that has none.
func (r *Replacer) Print(line *delivery.Line) error {
	r.out.err = nil
	if r.dialect != nil {
		r.printAsDialect(line)
	} else {
		r.text.open = openLine{allowed: true}
		r.text.Line(line)
	}
	return r.out.flush()
}

// printAsDialect replaces empty matches too, but for one at the very end of the input. A line that has lost its
// end gets a new one, unless nothing is left of it.
func (r *Replacer) printAsDialect(line *delivery.Line) {
	r.printed = false
	pos, end := int64(0), line.Len()+1
	for match := range line.AllMatches() {
		if !line.Terminated && match.Start == line.Len() {
			break
		}
		r.copy(line, search.Span{Start: pos, End: match.Start})
		r.text.format.Replace.Expand(line, match, r.add, func(group search.Span) { r.copy(line, group) })
		pos = match.End
	}
	r.copy(line, search.Span{Start: pos, End: end})
	if r.printed && !r.ended {
		r.add(r.dialect.Newline())
	}
}

func (r *Replacer) add(text string) {
	if text != "" {
		r.out.Add(text)
		r.out.LineGrew()
		r.printed = true
		r.ended = strings.HasSuffix(text, "\n")
	}
}

// copy prints a part of a line, which may include its terminator.
func (r *Replacer) copy(line *delivery.Line, part search.Span) {
	if end := min(part.End, line.Len()); part.Start < end {
		r.text.body.write(line, part.Start, end)
		r.printed = true
		r.ended = bytes.HasPrefix(line.From(end-1), []byte{'\n'})
	}
	if part.Start <= line.Len() && line.Len() < part.End {
		r.add("\n")
	}
}
