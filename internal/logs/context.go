package logs

import (
	"time"

	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// Details are what an entry has from the lines above it, if not from itself. They are small, as
// they go with each selected line.
type Details struct {
	Header *format.Header // nil if the log has none

	seconds int64
	nanos   int32
	timed   bool // false before the first timestamp

	Level level.Level // None before the first line that has one
}

// Time returns that of the entry, or of the nearest line above that has a timestamp.
func (d *Details) Time() (_ time.Time, known bool) {
	return time.Unix(d.seconds, int64(d.nanos)), d.timed
}

// A Context is the details of an entry, and how sure they are.
type Context struct {
	Details

	// Doubt, if set, is why the time may be wrong. Source is the line that gave cause for that, by
	// whatever the reader was given to tell the lines apart.
	Doubt  *stamp.Doubt
	Source int64
}

// advance makes it the context of the next line, which has the given stamp.
func (c *Context) advance(s *stamp.Stamp, line int64) {
	if s.Known {
		c.seconds = s.Unix()
		c.nanos = int32(s.Nanosecond())
		c.timed = true
	}
	if s.Known || c.Doubt == nil {
		c.Doubt = s.Doubt
		c.Source = line
	}
}

// Complete reports whether a context has all that a plan needs, so that no earlier line can matter.
func (c *Context) Complete(plan *Plan) bool {
	return (c.timed || plan.Needs&Times == 0) && (c.Level != level.None || plan.Needs&Levels == 0)
}
