package stage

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

	// doubt, if set, is why it may be wrong, and source the line that gave cause for that:
	// by its number, or for a clock or a prober by where it starts.
	doubt  *stamp.Doubt
	source int64
}

// advance makes it the time of the next line, which has the given stamp.
func (t *lineTime) advance(s *stamp.Stamp, line int64) {
	switch {
	case s.Known:
		t.Time = s.Time
		t.known = true
		t.doubt = s.Doubt
		t.source = line
	case s.Doubt != nil && t.doubt == nil:
		t.doubt = s.Doubt
		t.source = line
	}
}

// A unixTime is what the sink gets of a lineTime.
type unixTime struct {
	seconds int64
	nanos   int32
	known   bool
}

func (t *lineTime) unix() unixTime { return unixTime{t.Unix(), int32(t.Nanosecond()), t.known} }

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
		if s := c.timestamps.Look(text[from:end]); s.Known {
			c.time.advance(&s, int64(from))
			c.seen = end + 1
			break
		}
		from = end + 1
	}
	return from
}

// timeOf returns the time of the line whose terminator is at the given index. It is valid
// until the next call.
func (c *clock) timeOf(text []byte, last int) *lineTime {
	var (
		unread *stamp.Doubt // about the first line after the timestamp that has one
		at     int
	)
	for end := last; end >= c.seen; {
		start := c.seen + vector.LastIndexByte(text[c.seen:end], c.terminator) + 1
		s := c.timestamps.Look(text[start:end])
		if s.Known {
			c.time.advance(&s, int64(start))
			break
		}
		if s.Doubt != nil {
			unread = s.Doubt
			at = start
		}
		end = start - 1
	}
	if unread != nil {
		c.time.advance(&stamp.Stamp{Doubt: unread}, int64(at))
	}
	c.seen = max(c.seen, last+1)
	return &c.time
}
