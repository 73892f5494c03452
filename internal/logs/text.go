package logs

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A text is some whole lines in memory, whose entries are asked for in their order, with gaps. It
// reads only the timestamps that it needs for those.
type text struct {
	reader  *Reader
	data    []byte
	first   int     // the start of the first line whose context is complete
	seen    int     // the lines before this index have been dealt with
	context Context // of the last of them; its source is an index
}

// Open starts on the whole lines of data from an index on. It returns the start of the first that does
// not depend on any earlier line, or len(data).
func (r *Reader) Open(data []byte, from int) (first int) {
	r.entry.Show(nil, r.format.header)
	r.text.data = data
	return r.text.start(from)
}

// At returns the entry of the line that starts at one index of the open text, and whose terminator is at another.
func (r *Reader) At(start, end int) *Entry {
	e := &r.entry
	if e.start != start {
		e.Show(r.text.data[start:end], r.format.header)
		e.start = start
	}
	return e
}

// ContextAt returns that of the line whose terminator is at an index. It is valid until the next call.
func (r *Reader) ContextAt(end int) *Context { return r.text.contextAt(end) }

// Details returns those of the last entry whose context was asked for.
func (r *Reader) Details() Details { return r.text.context.Details }

// RoleOf returns that of any line, without its terminator.
func (r *Reader) RoleOf(line []byte) record.Role {
	s := r.format.stamps.Look(line)
	return r.format.roles.Role(&s)
}

// Keep puts the reported fields of the last entry into a store, if a filter has had them parsed. The
// open text starts at an offset.
func (r *Reader) Keep(store *fields.Store, offset int64) {
	if e := &r.entry; e.parsed && len(r.plan.reported) > 0 && e.start >= 0 {
		store.Put(offset+int64(e.start), e.Reported())
		e.start = -1
	}
}

func (t *text) start(from int) int {
	plan, stamps := t.reader.plan, t.reader.format.stamps
	t.context = Context{Details: Details{Header: t.reader.format.header}}
	t.seen = from
	for t.first = from; t.first < len(t.data) && plan.Needs&Times != 0; t.first = t.seen {
		end := t.first + bytes.IndexByte(t.data[t.first:], plan.Terminator)
		s := stamps.Look(t.data[t.first:end])
		t.context.advance(&s, int64(t.first))
		t.seen = end + 1
		if t.context.Complete(plan) {
			break
		}
	}
	return t.first
}

func (t *text) contextAt(last int) *Context {
	plan, stamps := t.reader.plan, t.reader.format.stamps
	if plan.Needs&Times == 0 {
		return &t.context
	}
	if t.seen > last+1 {
		t.start(t.first)
	}
	var (
		unread stamp.Stamp // with the doubt about the first line after the timestamp that has one
		at     int
	)
	for end := last; end >= t.seen; {
		start := t.seen + vector.LastIndexByte(t.data[t.seen:end], plan.Terminator) + 1
		s := stamps.Look(t.data[start:end])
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
	t.seen = last + 1
	return &t.context
}
