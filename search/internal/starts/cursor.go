package starts

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A Cursor goes through the positions of a line at which a match may start.
type Cursor struct {
	plan *Plan
	line []byte

	// The positions from nearFrom to nearTo are near enough to a literal that has been found.
	nearFrom, nearTo int

	asciiTo int // the line is known to be ASCII from the last position up to here
}

// NewCursor returns a cursor that needs a Reset.
func (p *Plan) NewCursor() Cursor { return Cursor{plan: p} }

// Reset begins with a line, or anew with the same one.
func (c *Cursor) Reset(line []byte) {
	c.line = line
	c.asciiTo = 0
	c.nearFrom = 0
	c.nearTo = len(line)
	if c.plan.literal != nil {
		c.nearTo = -1
	}
}

// Next returns the first position from the given one on at which a match may start, or -1.
// Until the next Reset, from must not go back.
func (c *Cursor) Next(from int) int {
	if c.plan.anchored {
		if from > 0 {
			return -1
		}
		return 0
	}
	for from <= len(c.line) {
		if from > c.nearTo && !c.findLiteral(from) {
			break
		}
		from = c.scan(max(from, c.nearFrom), min(c.nearTo+1, len(c.line)))
		switch {
		case from > c.nearTo:
			continue
		case from == len(c.line):
			if c.plan.atEnd {
				return from
			}
		case c.line[from] < utf8.RuneSelf || c.plan.enc.StartsChar(c.line, from):
			return from
		}
		from++
	}
	return -1
}

// AfterFailure is Next for the positions after one at which no match starts.
func (c *Cursor) AfterFailure(start int) int {
	if run := c.plan.run; run != nil {
		return c.Next(max(run.SkipAll(c.line, start), start+1))
	}
	return c.Next(start + 1)
}

// scan returns the first position from the given one on whose own bytes allow a match, or to.
func (c *Cursor) scan(from, to int) int {
	p, line := c.plan, c.line[:to]
	if p.twin > 0 {
		return c.scanTwins(from, to)
	}
	if p.prefix != nil && from < to {
		return p.prefix.find(c.line, from, to)
	}
	before := Sides(1 << syntax.Edge)
	if from > 0 {
		before = p.after[line[from-1]]
	}
	for ; from < len(line) && p.first[line[from]]&before == 0; from++ {
		before = p.after[line[from]]
	}
	return from
}

// scanTwins is scan for a pattern with twin bytes. They are at known offsets only in ASCII.
func (c *Cursor) scanTwins(from, to int) int {
	p, line := c.plan, c.line
	reach := p.twinAt + p.twin
	if c.asciiTo <= from {
		c.asciiTo = from + charset.ASCIIPrefix(line[from:])
	}
	if known := min(c.asciiTo-reach, to); from < known {
		left, right := line[p.twinAt:][:known], line[reach:][:known]
		for from < len(left) && (left[from] != right[from] || p.first[line[from]] == 0) {
			from++
		}
		if from < known {
			return from
		}
	}
	if c.asciiTo == len(line) {
		return to
	}
	for from < to && p.first[line[from]] == 0 {
		from++
	}
	return from
}

// findLiteral finds the literal's next occurrence, and the positions that are near enough to it.
func (c *Cursor) findLiteral(from int) (found bool) {
	l := c.plan.literal
	if l.behind {
		from = max(from-len(l.text), 0)
	}
	pos := l.index(c.line, from)
	if pos < 0 {
		return false
	}
	if l.behind {
		c.nearFrom = pos + len(l.text)
		c.nearTo = c.nearFrom
		return true
	}
	c.nearTo = pos
	for chars := 0; pos > from && chars < l.lead.chars && l.lead.bytes[c.line[pos-1]]; {
		pos--
		if utf8.RuneStart(c.line[pos]) || c.plan.enc == charset.Bytes {
			chars++
		}
	}
	c.nearFrom = pos
	return true
}
