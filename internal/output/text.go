package output

import (
	"strconv"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

// Text prints lines as GNU grep does.
type Text struct {
	Options
	output

	// The present input.
	name     []byte    // in its colour
	heads    [2][]byte // by kind: what starts each line
	width    int       // of numbers
	next     int64     // the offset after the last line, or -1 before the first
	withheld bool
	heading  bool

	marks   [2][]byte // by kind: what follows a name or a number
	excerpt excerpt
	chosen  []search.Span // scratch for planning it
	tinted  bool          // whether the text has turned a colour on
}

// A kind is what a line is printed for.
type kind uint8

const (
	selected kind = iota
	context
)

// Begin implements [Printer].
func (p *Text) Begin(name string, named bool, size int64) {
	p.next, p.withheld, p.heading = -1, false, named && p.Heading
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

// Withheld implements [Printer].
func (p *Text) Withheld() bool { return p.withheld }

// Name implements [Printer].
func (p *Text) Name() {
	end := byte('\n')
	if p.NullAfterName {
		end = 0
	}
	p.buf = append(append(p.buf, p.name...), end)
}

// Count implements [Printer].
func (p *Text) Count(n int64) {
	p.buf = append(strconv.AppendInt(append(p.buf, p.heads[selected]...), n, 10), '\n')
}

// End implements [Printer].
func (p *Text) End(stream.Result, *Tally) {}

// A look is how one line is printed.
type look struct {
	kind        kind
	matches     bool // whether it is a line that matches, which under Invert is context
	match, rest *style
}

// Line implements [Printer].
func (p *Text) Line(line *stream.Line) error {
	switch {
	case p.next < 0 && p.heading:
		p.Name()
	case p.next >= 0 && p.next != line.Offset && p.Separate:
		p.buf = p.AppendSeparator(p.buf)
	}
	p.next = line.Offset + line.Len() + 1

	l := look{selected, line.Selected != p.Invert, &p.Palette.selectedMatch, &p.Palette.selectedLine}
	if !line.Selected {
		l.kind, l.match = context, &p.Palette.contextMatch
	}
	if line.Selected == (p.Invert && p.Palette.swapLines) {
		l.rest = &p.Palette.contextLine
	}
	switch {
	case p.OnlyMatching:
		p.eachMatch(line, &l)
	case !p.EachMatch || !p.eachMatch(line, &l):
		p.wholeLine(line, &l)
	}
	return p.err
}

// eachMatch prints a line of output for each match, and reports whether there was one.
func (p *Text) eachMatch(line *stream.Line, l *look) (found bool) {
	if !l.matches {
		return false
	}
	for span := range line.Spans() {
		whole := span
		if found = true; !p.OnlyMatching {
			whole = search.Span{End: line.Len()}
		}
		if !p.head(line, l.kind, whole, span.Start+1) || p.err != nil {
			break
		}
		if p.MaxColumns > 0 && min(whole.End, visibleLen(line))-whole.Start > p.MaxColumns {
			whole.End = min(whole.End, visibleLen(line))
			p.excerpt.plan(line, append(p.chosen[:0], span), p.MaxColumns)
		}
		p.shown(line, whole.Start, span.Start)
		p.match(line, span, l.match)
		p.shown(line, span.End, whole.End)
		p.endLine()
	}
	return found
}

func (p *Text) wholeLine(line *stream.Line, l *look) {
	if !p.head(line, l.kind, search.Span{End: line.Len()}, p.firstColumn(line, l)) {
		return
	}
	end := line.Len()
	if p.MaxColumns > 0 && visibleLen(line) > p.MaxColumns {
		end = visibleLen(line)
		p.abridge(line, l.matches)
	}
	pos := int64(0)
	if l.matches && (l.match.on != "" || p.Replace != nil || p.excerpt.on) || p.Required && line.Selected && l.match.on != "" {
		for span, own := range line.Marks() {
			shows := p.excerpt.shows(span.Start, span.End)
			if !shows && own {
				p.excerpt.omitted++
			}
			if !shows || !own && (l.match.on == "" || !line.Selected) {
				continue
			}
			p.buf = append(p.buf, l.rest.on...)
			p.shown(line, pos, span.Start)
			if own {
				p.match(line, span, l.match)
			} else {
				p.styled(line, span.Start, span.End, l.match)
			}
			if pos = span.End; p.err != nil {
				break
			}
		}
	}
	if l.rest.on != "" {
		pos = p.tail(line, pos, l.rest)
	}
	p.shown(line, pos, end)
	p.endLine()
}

// firstColumn returns the column of a selected line's first match, or 0 if none is printed.
func (p *Text) firstColumn(line *stream.Line, l *look) int64 {
	if !p.Columns || !line.Selected {
		return 0
	}
	if l.matches {
		for span := range line.Spans() {
			return span.Start + 1
		}
	}
	return 1
}

// match prints a match, or its replacement. If its groups cannot be found, as the
// search will tell, it is left as it is.
func (p *Text) match(line *stream.Line, span search.Span, s *style) {
	p.buf = append(p.buf, s.on...)
	groups := []search.Span{span}
	if p.Replace.usesGroups() {
		groups = line.Groups(span)
	}
	if p.Replace == nil || groups == nil {
		p.shown(line, span.Start, span.End)
	} else {
		for _, part := range p.Replace {
			if p.buf = append(p.buf, part.text...); part.group >= 0 {
				p.text(line, groups[part.group].Start, groups[part.group].End)
			}
		}
		p.excerpt.inGap = false
	}
	if p.buf = append(p.buf, s.off...); len(p.buf) >= 2*bufferSize {
		p.err = p.Flush()
	}
}

// tail prints the line from pos on, but for a final CR, and returns where it stopped.
func (p *Text) tail(line *stream.Line, pos int64, s *style) int64 {
	end := max(visibleLen(line), pos)
	if end > pos {
		p.styled(line, pos, end, s)
	}
	return end
}

func (p *Text) styled(line *stream.Line, from, to int64, s *style) {
	p.buf = append(p.buf, s.on...)
	p.shown(line, from, to)
	p.buf = append(p.buf, s.off...)
}

// visibleLen returns the length of a line without a final CR.
func visibleLen(line *stream.Line) int64 {
	if n := line.Len(); n > 0 && string(line.From(n-1)) == "\r" {
		return n - 1
	}
	return line.Len()
}

// head prints what goes before a part of a line, unless that is to be withheld.
func (p *Text) head(line *stream.Line, k kind, part search.Span, column int64) (ok bool) {
	if p.OnlyUTF8 && !validUTF8(line, part.Start, part.End) {
		p.withheld, p.next = true, 0 // a gap: no line can follow at 0
		return false
	}
	if !p.heading {
		p.buf = append(p.buf, p.heads[k]...)
	}
	if p.Numbers {
		p.number(line.Number, &p.Palette.number, k)
	}
	if p.Columns && column > 0 {
		p.number(column, &p.Palette.number, k)
	}
	if p.Offsets {
		p.number(line.Offset+part.Start, &p.Palette.offset, k)
	}
	if p.AlignTabs && part.End > part.Start && (len(p.heads[k]) > 0 || p.Numbers || p.Offsets) {
		p.buf = append(p.buf, '\t')
	}
	return true
}

func (p *Text) number(n int64, s *style, k kind) {
	p.buf = append(p.buf, s.on...)
	for rest, width := n/10, p.width; width > 1; rest, width = rest/10, width-1 {
		if rest == 0 {
			p.buf = append(p.buf, ' ')
		}
	}
	p.buf = append(append(strconv.AppendInt(p.buf, n, 10), s.off...), p.marks[k]...)
}

// text prints line[from:to]. A line that is shorter than the buffer is never
// split over two writes.
func (p *Text) text(line *stream.Line, from, to int64) {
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

func (p *Text) endLine() {
	if p.excerpt.on {
		p.endExcerpt()
	}
	if p.tinted {
		p.buf, p.tinted = append(p.buf, Reset...), false
	}
	if p.buf = append(p.buf, p.Terminator); len(p.buf) >= bufferSize {
		p.err = p.Flush()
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
