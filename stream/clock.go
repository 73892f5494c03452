package stream

import (
	"bytes"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A lineTime is the time of a line: its own, or that of the nearest line above that
// has a timestamp.
type lineTime struct {
	time.Time
	known bool // false before the first timestamp
}

// A clock tells the times of whole lines in memory. It reads only the timestamps
// that it needs for the lines that it is asked about, which must come in order.
type clock struct {
	timestamps *stamp.Reader
	terminator byte
	seen       int // the lines before this index have been dealt with
	time       lineTime
}

// start finds the first line from the index from on that has a timestamp, and returns
// its start or len(text). The time of the lines before it is not in text.
func (c *clock) start(text []byte, from int) int {
	for from < len(text) {
		end := from + bytes.IndexByte(text[from:], c.terminator)
		if c.read(text[from:end]) {
			c.seen = end + 1
			break
		}
		from = end + 1
	}
	return from
}

// timeOf returns the time of the line whose terminator is at the given index.
func (c *clock) timeOf(text []byte, last int) lineTime {
	for end := last; end >= c.seen; {
		start := c.seen + vector.LastIndexByte(text[c.seen:end], c.terminator) + 1
		if c.read(text[start:end]) {
			break
		}
		end = start - 1
	}
	c.seen = max(c.seen, last+1)
	return c.time
}

// read sets the clock by a line's timestamp, and reports whether it has one.
func (c *clock) read(line []byte) bool {
	t, stamped, _ := c.timestamps.Read(line) // only learning can fail
	if stamped {
		c.time = lineTime{t, true}
	}
	return stamped
}
