// Package printer writes the lines that a search selects, in GNU grep's format.
package printer

import (
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/sgrep/sgrep/stream"
)

// bufferSize is how much output is collected for one write: the size of a pipe.
const bufferSize = 64 << 10

// Options are the format.
type Options struct {
	Numbers, Offsets bool
	OnlyMatching     bool
	Invert           bool // whether the lines that match are the context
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
type Printer struct {
	Options
	w   io.Writer
	buf []byte
	err error

	// The present input.
	name     []byte    // in its colour
	heads    [2][]byte // by kind: what starts each line
	width    int       // of numbers
	next     int64     // the offset after the last line, or -1 before the first
	withheld bool

	marks  [2][]byte // by kind: what follows a name or a number
	tinted bool      // whether the text has turned a colour on
}

// A kind is what a line is printed for.
type kind uint8

const (
	selected kind = iota
	context
)

// New returns a printer that writes to w.
func New(w io.Writer, opts Options) *Printer {
	p := &Printer{Options: opts, w: w}
	p.marks[selected] = opts.Palette.separator.wrap(nil, ":")
	p.marks[context] = opts.Palette.separator.wrap(nil, "-")
	return p
}

// Begin starts on an input. Its lines and count are marked with its name if
// named. Under AlignTabs, numbers are made as wide as its size.
func (p *Printer) Begin(name string, named bool, size int64) {
	p.next, p.withheld = -1, false
	p.name = append(p.name[:0], p.Palette.name.on...)
	if p.Escape {
		p.name = AppendEscaped(p.name, name)
	} else {
		p.name = append(p.name, name...)
	}
	p.name = append(p.name, p.Palette.name.off...)
	for k := range p.heads {
		switch head := p.heads[k][:0]; {
		case !named:
			p.heads[k] = head
		case p.NullAfterName:
			p.heads[k] = append(append(head, p.name...), 0)
		default:
			p.heads[k] = append(append(head, p.name...), p.marks[k]...)
		}
	}
	if p.AlignTabs {
		largest := uint64(size)
		if p.Numbers {
			largest++ // as many lines as bytes, and an empty one
		}
		p.width = len(strconv.FormatUint(largest, 10))
	}
}

// Withheld reports whether a line of this input was not printed, under OnlyUTF8.
func (p *Printer) Withheld() bool { return p.withheld }

// Name prints the input's name alone.
func (p *Printer) Name() {
	end := byte('\n')
	if p.NullAfterName {
		end = 0
	}
	p.buf = append(append(p.buf, p.name...), end)
}

// Count prints the input's count.
func (p *Printer) Count(n int64) {
	p.buf = append(strconv.AppendInt(append(p.buf, p.heads[selected]...), n, 10), '\n')
}

// AppendSeparator appends the line that parts groups of lines.
func (o *Options) AppendSeparator(buf []byte) []byte {
	return append(o.Palette.separator.wrap(buf, o.GroupSeparator), '\n')
}

// Line prints a line.
func (p *Printer) Line(line *stream.Line) error {
	if p.Separate && p.next >= 0 && p.next != line.Offset {
		p.buf = p.AppendSeparator(p.buf)
	}
	p.next = line.Offset + line.Len() + 1

	k, matchStyle, lineStyle := selected, &p.Palette.selectedMatch, &p.Palette.selectedLine
	if !line.Selected {
		k, matchStyle = context, &p.Palette.contextMatch
	}
	if line.Selected == (p.Invert && p.Palette.swapLines) {
		lineStyle = &p.Palette.contextLine
	}
	matches := line.Selected != p.Invert
	switch {
	case p.OnlyMatching && matches:
		p.matchesOnly(line, k, matchStyle)
	case !p.OnlyMatching && p.head(line, k, 0, line.Len()):
		pos := int64(0)
		if matches && matchStyle.on != "" {
			pos = p.highlight(line, matchStyle, lineStyle)
		}
		if lineStyle.on != "" {
			pos = p.tail(line, pos, lineStyle)
		}
		p.text(line, pos, line.Len())
		p.endLine()
	}
	return p.err
}

func (p *Printer) matchesOnly(line *stream.Line, k kind, match *style) {
	for span := range line.Spans() {
		if !p.head(line, k, span.Start, span.End) {
			break
		}
		p.styled(line, span.Start, span.End, match)
		if p.endLine(); p.err != nil {
			break
		}
	}
}

// highlight prints the line up to the end of its last match, and returns that.
func (p *Printer) highlight(line *stream.Line, match, between *style) (pos int64) {
	for span := range line.Spans() {
		p.buf = append(p.buf, between.on...)
		p.text(line, pos, span.Start)
		p.styled(line, span.Start, span.End, match)
		if pos = span.End; p.err != nil {
			break
		}
	}
	return pos
}

// tail prints the line from pos on, but for a final CR, and returns where it stopped.
func (p *Printer) tail(line *stream.Line, pos int64, s *style) int64 {
	end := line.Len()
	if end > pos && string(line.From(end-1)) == "\r" {
		end--
	}
	if end > pos {
		p.styled(line, pos, end, s)
	}
	return end
}

// head prints what goes before line[from:to], unless that is to be withheld.
func (p *Printer) head(line *stream.Line, k kind, from, to int64) (ok bool) {
	if p.OnlyUTF8 && !validUTF8(line, from, to) {
		p.withheld, p.next = true, 0 // a gap: no line can follow at 0
		return false
	}
	p.buf = append(p.buf, p.heads[k]...)
	if p.Numbers {
		p.number(line.Number, &p.Palette.number, k)
	}
	if p.Offsets {
		p.number(line.Offset+from, &p.Palette.offset, k)
	}
	if p.AlignTabs && to > from && (len(p.heads[k]) > 0 || p.Numbers || p.Offsets) {
		p.buf = append(p.buf, '\t')
	}
	return true
}

func (p *Printer) number(n int64, s *style, k kind) {
	p.buf = append(p.buf, s.on...)
	for rest, width := n/10, p.width; width > 1; rest, width = rest/10, width-1 {
		if rest == 0 {
			p.buf = append(p.buf, ' ')
		}
	}
	p.buf = append(append(strconv.AppendInt(p.buf, n, 10), s.off...), p.marks[k]...)
}

func (p *Printer) styled(line *stream.Line, from, to int64, s *style) {
	p.buf = append(p.buf, s.on...)
	p.text(line, from, to)
	p.buf = append(p.buf, s.off...)
}

// text prints line[from:to]. A line that is shorter than the buffer is never
// split over two writes.
func (p *Printer) text(line *stream.Line, from, to int64) {
	for from < to && p.err == nil {
		part := line.From(from)
		part = part[:min(int64(len(part)), to-from, bufferSize)]
		n := len(part)
		switch {
		case n == 0:
			return // it cannot be read again, as the search will tell
		case !p.Escape:
			p.buf = append(p.buf, part...)
		case from+int64(n) < to:
			n = p.appendSafely(part, n-maxColourSequence, false)
		default:
			n = p.appendSafely(part, n, to == line.Len())
		}
		if from += int64(n); len(p.buf) >= 2*bufferSize {
			p.err = p.Flush()
		}
	}
}

func (p *Printer) endLine() {
	if p.tinted {
		p.buf, p.tinted = append(p.buf, Reset...), false
	}
	if p.buf = append(p.buf, p.Terminator); len(p.buf) >= bufferSize {
		p.err = p.Flush()
	}
}

// Flush writes out what has been printed.
func (p *Printer) Flush() error {
	if len(p.buf) > 0 && p.err == nil {
		_, p.err = p.w.Write(p.buf)
	}
	p.buf = p.buf[:0]
	return p.err
}

// Shrink lets go of a large buffer that is empty, for a printer that may be idle for long.
func (p *Printer) Shrink() {
	if len(p.buf) == 0 && cap(p.buf) > 2<<10 {
		p.buf = nil
	}
}

func validUTF8(line *stream.Line, from, to int64) bool {
	for from < to {
		part := line.From(from)
		if int64(len(part)) >= to-from || len(part) == 0 {
			return utf8.Valid(part[:min(int64(len(part)), to-from)])
		}
		whole := len(part) - 1 // leave the last character, which may be cut, for the next part
		for whole > len(part)-utf8.UTFMax && !utf8.RuneStart(part[whole]) {
			whole--
		}
		if !utf8.Valid(part[:whole]) {
			return false
		}
		from += int64(whole)
	}
	return true
}
