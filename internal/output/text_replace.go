package output

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// An ending is what has become of the end of the line that is being printed.
type ending uint8

const (
	endKept      ending = iota // no match has it, or the replacement ends with a group that does
	endRewritten               // the replacement ends with a newline of the template's own
	endRemoved                 // the replacement has none at its end
)

// An openLine is a line of the output whose end has been replaced. The next line of the input goes on
// with it if that is printed too, and otherwise it gets its end back.
type openLine struct {
	allowed bool // whether the printer will call closeLine
	is      bool
	start   int64 // of its output
	cr      bool  // whether its end was CRLF
}

// match prints a match, or its replacement. If its groups cannot be found, as the
// search will tell, it is left as it is.
func (p *textFormatter) match(line *delivery.Line, span search.Span, s *style) {
	p.out.Add(s.on)
	template, groups := p.format.Replace, []search.Span{span}
	if template.usesGroups() {
		groups = line.Groups(span)
	}
	switch {
	case template == nil || groups == nil:
		p.shown(line, span.Start, span.End)
	case line.TakesEnd(0):
		p.replaceWithEnd(line, groups)
	default:
		p.replace(line, groups)
	}
	p.out.Add(s.off)
	p.out.LineGrew()
}

func (p *textFormatter) replace(line *delivery.Line, groups []search.Span) {
	for _, part := range p.format.Replace {
		p.out.Add(part.text)
		if n := part.group(groups); n >= 0 {
			p.group(line, groups[n])
		}
	}
	p.excerpt.inGap = false
}

// replaceWithEnd is replace for a match that has the line's end. If the replacement ends with one
// too, that is left for the caller to print.
func (p *textFormatter) replaceWithEnd(line *delivery.Line, groups []search.Span) {
	p.ending = endRemoved
	goOn := func() { // after a group that has the line's end
		if p.ending == endKept {
			p.body.write(line, groups[0].End, line.Len())
			p.nextLine(line, groups[0])
		}
		p.ending = endRemoved
	}
	for i, part := range p.format.Replace {
		if part.text != "" {
			goOn()
		}
		if text, ends := strings.CutSuffix(part.text, "\n"); ends && i == len(p.format.Replace)-1 {
			p.out.Add(text)
			p.ending = endRewritten
			return
		}
		p.out.Add(part.text)
		if n := part.group(groups); n >= 0 && (groups[n].Start < groups[n].End || line.TakesEnd(n)) {
			goOn()
			p.group(line, groups[n])
			if line.TakesEnd(n) {
				p.ending = endKept
			}
		}
	}
}

// group prints a group of a match. Each further line of it starts as the first line did.
func (p *textFormatter) group(line *delivery.Line, span search.Span) {
	for pos := span.Start; p.format.Multiline && pos < span.End; {
		part := line.From(pos)
		part = part[:min(int64(len(part)), span.End-pos)]
		before, _, ends := bytes.Cut(part, []byte{'\n'})
		if len(part) == 0 {
			break // it cannot be read again, as the search will tell
		}
		pos += int64(len(before))
		if ends {
			p.body.write(line, span.Start, pos)
			pos++
			span.Start = pos
			p.nextLine(line, span)
		}
	}
	p.body.write(line, span.Start, span.End)
}

// nextLine ends a line of the output within a replacement, and starts the next.
func (p *textFormatter) nextLine(line *delivery.Line, part search.Span) {
	p.endLine()
	p.laterLines++
	p.prefix(line, p.kind, part, 1)
}

// closeLine ends an open line that nothing goes on with. One that is empty has been deleted.
func (p *textFormatter) closeLine() {
	if p.open.is && p.out.Printed() > p.open.start {
		if p.open.cr {
			p.out.AddByte('\r')
		}
		p.endLine()
	}
	p.open.is = false
}
