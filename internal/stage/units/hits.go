package units

import (
	"github.com/sgrep/sgrep/search"
)

// A hitCursor goes through the matching lines of a text of whole lines. It asks the
// matcher for many at a time, and stops at the first line that is given up on.
type hitCursor struct {
	matcher *search.Matcher
	ends    []int // room for the matcher's answer

	text     []byte
	scanned  int   // how far the matcher has read
	pending  []int // its last answer, less the lines that have been passed
	base     int   // of the indexes in pending
	gaveUpAt int   // the terminator of the line that it gave up on, or len(text)
}

// start begins at the index from.
func (c *hitCursor) start(text []byte, from int) {
	c.text = text
	c.scanned = from
	c.pending = nil
	c.gaveUpAt = len(text)
}

// scan has the matcher find up to wanted further lines before the index limit.
func (c *hitCursor) scan(limit, wanted int) {
	found, read, err := c.matcher.Scan(c.text[c.scanned:limit], c.ends[:min(wanted, len(c.ends))])
	c.pending = c.ends[:found]
	c.base = c.scanned
	c.scanned += read
	if err != nil {
		c.gaveUpAt = c.scanned - 1
		c.scanned = len(c.text)
	}
}

// first returns the terminator of the first matching line from the index from on. If
// there is none, it returns gaveUpAt.
func (c *hitCursor) first(from, wanted int) int {
	for {
		for i, end := range c.pending {
			if c.base+end >= from {
				c.pending = c.pending[i:]
				return c.base + end
			}
		}
		c.pending = nil
		if c.scanned == len(c.text) {
			return c.gaveUpAt
		}
		c.scan(len(c.text), wanted)
	}
}

// gaveUpBefore reports whether a line before the index end cannot be decided. The
// matching lines before that index are no longer needed.
func (c *hitCursor) gaveUpBefore(end int) bool {
	for c.scanned < end {
		c.scan(end, len(c.ends))
	}
	return c.gaveUpAt < end
}

// count returns the number of matching lines before gaveUpAt.
func (c *hitCursor) count() (lines int) {
	for c.scanned < len(c.text) {
		c.scan(len(c.text), len(c.ends))
		lines += len(c.pending)
	}
	return lines
}
