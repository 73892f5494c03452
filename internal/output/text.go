package output

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A textFormatter prints lines as GNU grep does.
type textFormatter struct {
	out    *Buffer
	format *Format
	label  *label
	marks  [len(marks)][]byte // by kind, in their colour

	function   []byte // the prefix of the latest line of that kind
	body       textWriter
	excerpt    excerpt
	withheld   bool // whether some of the present line is
	kind       lineKind
	laterLines int64 // that have been printed of lines that a match joins
	ending     ending
	open       openLine
}

func newTextFormatter(out *Buffer, f *Format, l *label) *textFormatter {
	p := &textFormatter{out: out, format: f, label: l, body: textWriter{Escaper: Escaper{Out: out}, escape: f.Escape}}
	for kind, mark := range marks {
		p.marks[kind] = f.Palette.separator.wrap(nil, mark)
	}
	return p
}

// A lineStyle is how one line is printed.
type lineStyle struct {
	kind        lineKind
	matches     bool // whether it is a line that matches, which under Invert is context
	match, rest *style
}

func (p *textFormatter) Line(line *delivery.Line) (withheld bool) {
	f, palette := p.format, &p.format.Palette
	s := lineStyle{kind: kindOf(line), matches: line.Selected != f.Invert, match: &palette.selectedMatch, rest: &palette.selectedLine}
	if !line.Selected {
		s.match = &palette.contextMatch
	}
	if line.Selected == (f.Invert && palette.swapLines) {
		s.rest = &palette.contextLine
	}
	p.withheld = false
	p.kind = s.kind
	p.laterLines = 0
	p.ending = endKept
	switch {
	case line.Function:
		s.matches = false
		p.wholeLine(line, &s)
	case f.OnlyMatching:
		p.eachMatch(line, &s)
	case f.EachMatch && f.Multiline && line.Continues && !startsMatch(line): // its match has been printed
	case !f.EachMatch || !p.eachMatch(line, &s):
		p.wholeLine(line, &s)
	}
	return p.withheld
}

func startsMatch(line *delivery.Line) bool {
	for range line.Matches() {
		return true
	}
	return false
}

// eachMatch prints a line of output for each match, and reports whether there was one.
func (p *textFormatter) eachMatch(line *delivery.Line, s *lineStyle) (found bool) {
	if !s.matches {
		return false
	}
	width := p.format.MaxColumns
	for span := range line.Spans() {
		found = true
		whole := span
		if !p.format.OnlyMatching {
			whole = search.Span{End: line.Len()}
		}
		if !p.prefix(line, s.kind, whole, span.Start+1) || p.out.err != nil {
			break
		}
		if width > 0 && min(whole.End, visibleLen(line))-whole.Start > width {
			whole.End = min(whole.End, visibleLen(line))
			p.excerpt.aroundMatch(line, span, width)
		}
		p.shown(line, whole.Start, span.Start)
		p.match(line, span, s.match)
		p.shown(line, span.End, whole.End)
		p.endLine()
	}
	return found
}

func (p *textFormatter) wholeLine(line *delivery.Line, s *lineStyle) {
	f := p.format
	if !p.prefix(line, s.kind, search.Span{End: line.Len()}, p.firstColumn(line, s)) {
		return
	}
	end := line.Len()
	if f.MaxColumns > 0 && visibleLen(line) > f.MaxColumns {
		end = visibleLen(line)
		p.excerpt.aroundFirstMatches(line, s.matches, f.MaxColumns)
	}
	pos := int64(0)
	coloured := s.match.on != ""
	if s.matches && (coloured || f.Replace != nil || p.excerpt.on) || f.Required && line.Selected && coloured {
		pos = p.upToLastMatch(line, s)
	}
	switch {
	case p.ending == endRemoved && p.open.allowed:
		p.open.is = true
		p.open.cr = pos < end
		return
	case p.ending == endRewritten:
		end = pos
	case s.rest.on != "":
		pos = p.tail(line, pos, s.rest)
	}
	p.shown(line, pos, end)
	p.endLine()
}

// upToLastMatch prints the line as far as the end of its last match, and returns that.
func (p *textFormatter) upToLastMatch(line *delivery.Line, s *lineStyle) (pos int64) {
	for span, main := range line.Marks() {
		shows := p.excerpt.shows(span.Start, span.End)
		if !shows && main {
			p.excerpt.omitted++
		}
		if !shows || !main && (s.match.on == "" || !line.Selected) || span.Start == span.End && p.format.Replace == nil {
			continue
		}
		p.out.Add(s.rest.on)
		p.shown(line, pos, span.Start)
		if main {
			p.match(line, span, s.match)
		} else {
			p.styled(line, span.Start, span.End, s.match)
		}
		pos = span.End
		if p.out.err != nil {
			break
		}
	}
	return pos
}

// firstColumn returns the column of a selected line's first match, or 0 if none is needed.
func (p *textFormatter) firstColumn(line *delivery.Line, s *lineStyle) int64 {
	if !p.format.Columns && p.format.Links == nil || !line.Selected {
		return 0
	}
	if s.matches {
		for span := range line.Spans() {
			return span.Start + 1
		}
		for match := range line.Matches() { // which starts with the line's end
			return match.Start + 1
		}
	}
	return 1
}

// tail prints the line from pos on, but for a final CR, and returns where it stopped.
func (p *textFormatter) tail(line *delivery.Line, pos int64, s *style) int64 {
	end := max(visibleLen(line), pos)
	if end > pos {
		p.styled(line, pos, end, s)
	}
	return end
}

func (p *textFormatter) styled(line *delivery.Line, from, to int64, s *style) {
	p.out.Add(s.on)
	p.shown(line, from, to)
	p.out.Add(s.off)
}

// shown prints line[from:to], or as much of it as the excerpt has.
func (p *textFormatter) shown(line *delivery.Line, from, to int64) {
	if p.excerpt.on {
		p.excerpt.write(&p.body, line, from, to)
	} else {
		p.body.write(line, from, to)
	}
}

// prefix prints what goes before a part of a line, unless that is to be withheld.
func (p *textFormatter) prefix(line *delivery.Line, kind lineKind, part search.Span, column int64) (ok bool) {
	f, name := p.format, p.namePrefix(kind)
	if f.OnlyUTF8 && !validUTF8(line, part.Start, part.End) {
		p.withheld = true
		return false
	}
	if p.open.is {
		p.open.is = false
		return true
	}
	p.open.start = p.out.Printed()
	linked := len(name) > 0 && !p.label.heading || f.Numbers
	if linked {
		p.label.link.open(p.out, line.Number+p.laterLines, column)
	}
	if !p.label.heading {
		p.out.AddBytes(name)
	}
	if f.Numbers {
		p.number(line.Number+p.laterLines, &f.Palette.number, kind)
	}
	if f.Columns && column > 0 {
		p.number(column, &f.Palette.number, kind)
	}
	if linked {
		p.label.link.close(p.out)
	}
	if f.Offsets {
		p.number(line.Offset+part.Start, &f.Palette.offset, kind)
	}
	if f.AlignTabs && part.End > part.Start && (len(name) > 0 || f.Numbers || f.Offsets) {
		p.out.AddByte('\t')
	}
	return true
}

func (p *textFormatter) namePrefix(kind lineKind) []byte {
	if kind < functionLine {
		return p.label.prefixes[kind]
	}
	p.function = p.label.appendFunctionPrefix(p.function[:0], p.format)
	return p.function
}

func (p *textFormatter) number(n int64, s *style, kind lineKind) {
	p.out.Add(s.on)
	rest := n
	for range p.label.width - 1 {
		rest /= 10
		if rest == 0 {
			p.out.AddByte(' ')
		}
	}
	p.out.AddNumber(n)
	p.out.Add(s.off)
	p.out.AddBytes(p.marks[kind])
}

func (p *textFormatter) endLine() {
	if p.excerpt.on {
		p.excerpt.end(p.out)
	}
	p.body.EndLine()
	p.out.AddByte(p.format.Terminator)
	p.out.LineEnded()
}

// visibleLen returns the length of a line without a final CR.
func visibleLen(line *delivery.Line) int64 {
	if n := line.Len(); n > 0 && string(line.From(n-1)) == "\r" {
		return n - 1
	}
	return line.Len()
}

func validUTF8(line Source, from, to int64) bool {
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
