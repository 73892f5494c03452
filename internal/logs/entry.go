package logs

import (
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// An Entry is a line of a log, or the lines that a [Joiner] has put together. It is valid until the next.
type Entry struct {
	plan   *Plan
	text   []byte // without its last terminator; only its start, unless it is to be parsed
	header *format.Header

	parser   *format.Parser // nil until it is needed
	parsed   bool
	reported []fields.Value

	reader  *Reader  // nil if it only tells fields
	context *Context // nil if it is in the reader's open text, where that is looked up
	start   int      // in that text, or -1

	inOrder  bool // whether a search reads it whatever it holds
	fragment bool // whether it is a later part of a split line
}

// NewEntry returns an entry that only tells the fields of the lines that it is shown.
func NewEntry(plan *Plan) *Entry { return &Entry{plan: plan} }

// Show makes it the entry of a text, which is under a header or none.
func (e *Entry) Show(text []byte, header *format.Header) {
	e.text = text
	e.header = header
	e.parsed = false
	e.context = nil
	e.start = -1
	e.inOrder = false
	e.fragment = false
}

// Text returns all of an entry whose fields are read.
func (e *Entry) Text() []byte { return e.text }

// Input returns the name of the log.
func (e *Entry) Input() string { return e.reader.source.Name }

// AlwaysRead reports whether no prefilter can skip the entry.
func (e *Entry) AlwaysRead() bool { return e.inOrder }

// Context returns the entry's time. Its level may not be filled in.
func (e *Entry) Context() *Context {
	if e.context == nil {
		return e.reader.text.timeAt(e.start + len(e.text))
	}
	return e.context
}

// Level returns that of the entry, or of the nearest line above that has one.
func (e *Entry) Level() (l level.Level) {
	if e.context == nil {
		l = e.reader.text.levelAt(e.start + len(e.text))
	} else {
		l = e.context.Level
	}
	e.reader.source.Seen.noteLevel(l)
	return l
}

// Parsed returns what the entry's format has made of it. One that is [format.Broken] has no fields. The error
// is [fields.ErrTooLong], and only the start has then been parsed.
func (e *Entry) Parsed() (_ *format.Parser, err error) {
	p := e.parser
	if !e.parsed {
		p = e.parse(e.text)
	}
	if len(e.text) > fields.MaxLine {
		err = fields.ErrTooLong
	}
	if e.fragment {
		p.Fault = format.Unfinished
	}
	if p.Fault == format.Broken {
		p.Fields.Clear()
	}
	return p, err
}

// Tested is Parsed for a filter that needs the plan's tested fields.
func (e *Entry) Tested() (*format.Parser, error) {
	p, err := e.Parsed()
	if !p.NoEntry {
		e.reader.source.Seen.noteTested(&p.Fields, true)
	}
	return p, err
}

// Reported returns the values that the plan's report wants, in its order. Of the built-in ones it has only the message.
func (e *Entry) Reported() []fields.Value {
	p, _ := e.Parsed() // the caller has seen to the length
	e.reported = e.reported[:0]
	for _, f := range e.plan.reported {
		v := whole(&p.Fields, f.Slot)
		if v.Kind == fields.Missing && f.Builtin == MessageField {
			v = p.Message
		}
		e.reported = append(e.reported, v)
	}
	return e.reported
}

// whole returns the value at a path. For one that leads through an array, that is a list of what it reaches.
func whole(set *fields.Set, slot fields.Slot) fields.Value {
	if v := set.Value(slot); v.Kind != fields.Missing || !set.Has(slot) {
		return *v
	}
	size := len("[")
	for v := range set.Elements(slot) {
		size += len(v.Raw()) + len(`"",`)
	}
	list := append(make([]byte, 0, size), '[')
	for v := range set.Elements(slot) {
		if v.Kind == fields.String {
			list = append(append(append(list, '"'), v.Raw()...), '"')
		} else {
			list = append(list, v.Raw()...)
		}
		list = append(list, ',')
	}
	list[len(list)-1] = ']'
	return fields.Plain(fields.Nested, list)
}

// Keep tells that the entry is selected. If it is in an open text, its reported fields are put into the store of that.
func (e *Entry) Keep() {
	if len(e.plan.reported) == 0 {
		return
	}
	e.reader.source.Seen.noteReported(&e.parser.Fields, true)
	if t := &e.reader.text; e.start >= 0 && t.store != nil {
		t.store.Put(t.offset+int64(e.start), e.Reported())
	}
}

// parse may be given another line than the entry's, whose fields are then gone.
func (e *Entry) parse(line []byte) *format.Parser {
	own := len(line) == len(e.text) && (len(line) == 0 || &line[0] == &e.text[0])
	if own && e.parsed {
		return e.parser
	}
	if e.parser == nil {
		e.parser = format.NewParser(&e.plan.parsing)
	}
	e.parser.Parse(line[:min(len(line), fields.MaxLine)], e.header)
	e.parsed = own
	return e.parser
}

// A timeField finds the field that has the timestamps by the same parse as any other.
type timeField struct{ entry *Entry }

// Find implements [stamp.Field]. The time of a line that is broken or cut still counts.
func (f timeField) Find(line []byte) (name []byte, depth int, value []byte, ok bool) {
	e, path := f.entry, f.entry.plan.timeField
	if e.parsed && e.parser.Fault == format.Broken { // its fields may have been cleared
		e.parsed = false
	}
	v := e.parse(line).Fields.First(path.slot)
	raw := v.Raw()
	return path.name, path.depth, raw[:cap(raw)], v.Kind != fields.Missing
}
