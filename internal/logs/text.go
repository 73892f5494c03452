package logs

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A text is some whole lines in memory, whose entries are asked for in their order, with gaps. It
// reads only the timestamps and the levels that it needs for those.
type text struct {
	reader *Reader
	data   []byte
	offset int64         // of data in the log
	store  *fields.Store // for the fields of selected entries, or nil

	from    int     // where it starts
	context Context // of the last line that was asked about; its source is an index

	// The lines before these indexes have been dealt with.
	timeSeen, levelSeen int
}

// Open starts on the whole lines of data from an index on, where data is at an offset in the log. It returns
// the start of the first line that does not depend on any earlier one, or len(data).
func (r *Reader) Open(data []byte, from int, offset int64, store *fields.Store) (first int) {
	r.entry.Show(nil, r.header)
	t := &r.text
	*t = text{reader: r, data: data, offset: offset, store: store, from: from, timeSeen: from, levelSeen: from}
	t.context.Header = r.header
	for first = from; first < len(data) && !t.context.Complete(r.plan); {
		end := first + bytes.IndexByte(data[first:], r.plan.Terminator)
		if r.ContextAt(end).Complete(r.plan) {
			break
		}
		first = end + 1
	}
	return first
}

// At returns the entry of the line that starts at one index of the open text, and whose terminator is at another.
func (r *Reader) At(start, end int) *Entry {
	e := &r.entry
	if e.start != start {
		e.Show(r.text.data[start:end], r.header)
		e.start = start
	}
	return e
}

// ContextAt returns that of the line whose terminator is at an index. It is valid until the next call.
func (r *Reader) ContextAt(end int) *Context {
	r.text.timeAt(end)
	r.text.levelAt(end)
	return &r.text.context
}

// RoleOf returns that of any line, without its terminator.
func (r *Reader) RoleOf(line []byte) record.Role {
	s := r.stamps.Look(line)
	return r.roles.Role(&s)
}

// lineBefore returns the line whose terminator is at an index, and its start. A line is known to start at from.
func (t *text) lineBefore(from, end int) (line []byte, start int) {
	if e := &t.reader.entry; e.start >= 0 && e.start+len(e.text) == end {
		return e.text, e.start
	}
	start = from + vector.LastIndexByte(t.data[from:end], t.reader.plan.Terminator) + 1
	return t.data[start:end], start
}

func (t *text) timeAt(last int) *Context {
	if t.reader.plan.Needs&Times == 0 {
		return &t.context
	}
	if t.timeSeen > last+1 {
		t.context = Context{Details: Details{Header: t.context.Header, Level: t.context.Level}}
		t.timeSeen = t.from
	}
	var (
		unread stamp.Stamp // with the doubt about the first line after the timestamp that has one
		at     int
	)
	for end := last; end >= t.timeSeen; {
		line, start := t.lineBefore(t.timeSeen, end)
		s := t.reader.stamps.Look(line)
		if s.Known {
			t.context.advance(&s, int64(start))
			break
		}
		if s.Doubt != nil {
			unread.Doubt = s.Doubt
			at = start
		}
		end = start - 1
	}
	if unread.Doubt != nil {
		t.context.advance(&unread, int64(at))
	}
	t.timeSeen = last + 1
	return &t.context
}

func (t *text) levelAt(last int) level.Level {
	if t.reader.plan.Needs&Levels == 0 {
		return level.None
	}
	if t.levelSeen > last+1 {
		t.context.Level = level.None
		t.levelSeen = t.from
	}
	for end := last; end >= t.levelSeen; {
		line, start := t.lineBefore(t.levelSeen, end)
		if own := t.reader.entry.parse(line).Level; own != level.None {
			t.context.Level = own
			break
		}
		end = start - 1
	}
	t.levelSeen = last + 1
	return t.context.Level
}
