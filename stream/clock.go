package stream

import (
	"bytes"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A clock tells the times of the lines of a piece, in order. Once it knows the
// format, it reads only the stamps that it is asked for: that of a line, or else the
// nearest above.
type clock struct {
	stamps stamp.Reader

	piece   []byte
	end     byte   // the terminator
	head    []byte // of the line that spans pieces, as far as stamps reach
	carried bool   // whether that has ended, as the first of this piece

	seen    int       // the lines before this index are dealt with
	time    time.Time // of the last of them
	known   bool      // whether it has one
	stamped bool      // whether that is its own
}

func (c *clock) reset(layout stamp.Layout, zone *time.Location, changed time.Time) {
	*c = clock{stamps: c.stamps, head: c.head[:0]}
	c.stamps.Reset(layout, zone, changed)
}

func (c *clock) enter(piece []byte, end int) {
	if c.carry(nil); len(c.head) > 0 {
		c.carry(piece[:end])
		c.carried = true
	}
	c.piece, c.end, c.seen = piece, piece[end], 0
}

func (c *clock) carry(part []byte) {
	if c.carried {
		c.head, c.carried = c.head[:0], false
	}
	for len(part) > 0 && len(c.head) < stamp.Reach(c.head) {
		n := min(len(part), stamp.Reach(c.head)-len(c.head))
		c.head, part = append(c.head, part[:n]...), part[n:]
	}
}

// read reads the stamp of the line that has piece[start:end] as its last part.
func (c *clock) read(start, end int) (time.Time, bool, error) {
	if start == 0 && c.carried {
		return c.stamps.Read(c.head)
	}
	return c.stamps.Read(c.piece[start:end])
}

// advance moves on to the line that ends at the given index. After an error, seen
// is the start of the line at which it came.
func (c *clock) advance(last int) error {
	for c.seen <= last && c.stamps.Learning() {
		end := c.seen + bytes.IndexByte(c.piece[c.seen:], c.end)
		t, stamped, err := c.read(c.seen, end)
		if err != nil {
			return &StampError{err}
		}
		if c.seen, c.stamped = end+1, stamped; stamped {
			c.time, c.known = t, true
		}
	}
	for end := last; end >= c.seen; {
		start := vector.LastIndexByte(c.piece[:end], c.end) + 1
		t, stamped, _ := c.read(start, end) // only learning fails
		if c.stamped = stamped && end == last; stamped {
			c.time, c.known = t, true
			break
		}
		end = start - 1
	}
	c.seen = max(c.seen, last+1)
	return nil
}
