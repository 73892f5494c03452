package logs

import (
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// An Entry is a line of a log. It is valid until the next line.
type Entry struct {
	plan   *Plan
	line   []byte // without its terminator; only its start, unless it is to be parsed
	header *format.Header

	parser   *format.Parser // nil until it is needed
	parsed   bool
	reported []fields.Value

	reader  *Reader  // nil if it only tells fields
	context *Context // nil until it is asked for
	stamp   stamp.Stamp
	role    record.Role
	start   int // of the line in the reader's text, or -1
}

// NewEntry returns an entry that only tells the fields of the lines that it is shown.
func NewEntry(plan *Plan) *Entry { return &Entry{plan: plan} }

// Show makes it the entry of a line, without its terminator, that is under a header or none.
func (e *Entry) Show(line []byte, header *format.Header) {
	e.line = line
	e.header = header
	e.parsed = false
	e.context = nil
	e.start = -1
}

// Context returns the entry's time.
func (e *Entry) Context() *Context {
	if e.context == nil {
		e.context = e.reader.text.contextAt(e.start + len(e.line))
	}
	return e.context
}

// Stamp returns what a line that was read in order says itself about its time.
func (e *Entry) Stamp() *stamp.Stamp { return &e.stamp }

// Role returns what a line that was read in order means for the edges of records.
func (e *Entry) Role() record.Role { return e.role }

// Fields returns the values at the plan's paths, for a filter. Broken JSON has none. It fails
// with [fields.ErrTooLong].
func (e *Entry) Fields() (*fields.Set, error) {
	if len(e.line) > fields.MaxLine {
		return nil, fields.ErrTooLong
	}
	set := e.soundFields()
	e.reader.source.Seen.note(set)
	return set, nil
}

// Reported returns the values that the plan's report wants, in its order.
func (e *Entry) Reported() []fields.Value {
	set := e.soundFields()
	e.reported = e.reported[:0]
	for _, slot := range e.plan.reported {
		e.reported = append(e.reported, *set.Value(slot))
	}
	return e.reported
}

func (e *Entry) soundFields() *fields.Set {
	if !e.parsed {
		e.parse(e.line)
	}
	if e.parser.Fault == format.Broken {
		e.parser.Fields.Clear()
		e.parsed = false // its time may yet be asked for
	}
	return &e.parser.Fields
}

// parse may be given another line than the entry's, whose fields are then gone.
func (e *Entry) parse(line []byte) {
	if e.parser == nil {
		e.parser = format.NewParser(&e.plan.parsing)
	}
	e.parser.Parse(line, e.header)
	e.parsed = e.is(line)
}

func (e *Entry) is(line []byte) bool {
	return len(line) == len(e.line) && len(line) > 0 && &line[0] == &e.line[0]
}

// A timeField finds the field that has the timestamps by the same parse as any other.
type timeField struct{ entry *Entry }

// Find implements [stamp.Field]. The time of a line that is broken or cut still counts.
func (f timeField) Find(line []byte) (name []byte, depth int, value []byte, ok bool) {
	e, path := f.entry, f.entry.plan.timeField
	if !e.parsed || !e.is(line) {
		e.parse(line[:min(len(line), fields.MaxLine)])
	}
	v := e.parser.Fields.First(path.slot)
	raw := v.Raw()
	return path.name, path.depth, raw[:cap(raw)], v.Kind != fields.Missing
}
