package rg

import (
	"bytes"
	"cmp"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A content is the text that is printed of a line, and its matches. Unlike the line, it has the terminator.
type content struct {
	terminator [1]byte
	crlf       bool // whether a CR before that belongs to it

	source   output.Source // of the text without a last terminator
	inMemory []byte        // the same, or nil if it is too long
	size     int64         // of that
	whole    search.Span   // with any terminator

	matches  matchList
	replaced scratch
}

// show makes a line the content, without its matches.
func (c *content) show(line *delivery.Line) {
	c.use(line, line.Len())
	if line.Terminated {
		c.whole.End++
	}
}

func (c *content) use(source output.Source, size int64) {
	c.source = source
	c.size = size
	c.whole.End = size
	c.inMemory = source.From(0)
	if int64(len(c.inMemory)) < size {
		c.inMemory = nil
	}
}

// replace puts the template in the place of each match of the line that is shown. Those places are then the matches.
func (c *content) replace(line *delivery.Line, f *output.Format) {
	to, pos := &c.replaced, int64(0)
	for match := range matchesOf(line, f) {
		to.addSpan(c, search.Span{Start: pos, End: match.Start})
		start := to.len()
		to.addReplacement(c, line, match, f.Replace)
		c.matches.add(search.Span{Start: start, End: to.len()})
		pos = match.End
	}
	if c.matches.len == 0 {
		return
	}
	to.addSpan(c, search.Span{Start: pos, End: c.whole.End})
	to.seal()
	c.use(to, to.len())
	if c.hasEnd(c.whole) {
		c.size--
	}
}

// clear lets go of any temporary files, and returns their error.
func (c *content) clear() error { return cmp.Or(c.matches.clear(), c.replaced.clear()) }

// From implements [output.Source].
func (c *content) From(pos int64) []byte {
	switch {
	case pos >= c.whole.End:
		return nil
	case pos == c.size:
		return c.terminator[:]
	case c.inMemory != nil:
		return c.inMemory[pos:]
	}
	return c.source.From(pos)
}

// has reports whether a byte is at a position.
func (c *content) has(b byte, pos int64) bool {
	text := c.From(pos)
	return len(text) > 0 && text[0] == b
}

// rowFrom returns the text from pos up to and with the next terminator. At the end, that is empty.
func (c *content) rowFrom(pos int64) search.Span {
	row := search.Span{Start: pos, End: pos}
	for part := c.From(pos); len(part) > 0; part = c.From(row.End) {
		if i := bytes.IndexByte(part, c.terminator[0]); i >= 0 {
			row.End += int64(i) + 1
			break
		}
		row.End += int64(len(part))
	}
	return row
}

// hasEnd reports whether a part ends with a terminator.
func (c *content) hasEnd(part search.Span) bool {
	return part.Start < part.End && c.has(c.terminator[0], part.End-1)
}

func (c *content) withoutEnd(part search.Span) search.Span {
	if !c.hasEnd(part) {
		return part
	}
	part.End--
	if c.crlf && part.Start < part.End && c.has('\r', part.End-1) {
		part.End--
	}
	return part
}

// withoutIndent leaves out the ASCII white space at the start of a part, but no byte that line ends are made of.
func (c *content) withoutIndent(part search.Span) search.Span {
	for ; part.Start < part.End; part.Start++ {
		text := c.From(part.Start)
		if len(text) == 0 {
			break
		}
		b := text[0]
		if space := b == ' ' || '\t' <= b && b <= '\r'; !space || b == c.terminator[0] || b == '\r' && c.crlf {
			break
		}
	}
	return part
}
