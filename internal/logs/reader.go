package logs

import (
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// A Source is what is known of a log beside its lines.
type Source struct {
	Changed time.Time // when it was last written to; zero if it still is
	Seen    *Seen

	// Some formats can be told only from later lines. One of these two gives them.
	File  func() (*io.SectionReader, error)     // all of a file
	After func(offset int64) (io.Reader, error) // a stream, from an offset on
}

// A Reader makes entries of the lines of one log after another, on one thread. While it is
// [Reader.Learning] it must be given each line once, in order. After that it may be given any.
type Reader struct {
	plan   *Plan
	source Source

	format Format
	copied *Format // of that, for other threads; nil if it is out of date
	begun  bool    // whether a line has been read that is no part of a header

	parts []byte  // of the line under way, as many as are needed
	above Context // of the last line that was read in order
	entry Entry
	text  text
}

// A Format is what has been learnt about a log.
type Format struct {
	header *format.Header
	stamps *stamp.Reader // nil unless they are read
	roles  record.Reader
}

// NewReader returns a reader that must be reset, or adopt a format.
func NewReader(plan *Plan) *Reader {
	r := &Reader{plan: plan}
	r.entry = Entry{plan: plan, reader: r}
	r.text.reader = r
	if plan.readsStamps() {
		r.format.stamps = new(stamp.Reader)
	}
	return r
}

// Reset prepares the reader for a log.
func (r *Reader) Reset(source Source) {
	r.source = source
	if r.plan.Needs == 0 {
		return
	}
	r.format = Format{stamps: r.format.stamps}
	r.copied = nil
	r.begun = false
	r.above = Context{}
	r.parts = r.parts[:0]
	if r.format.stamps != nil {
		r.format.stamps.Reset(&r.plan.Stamps, stamp.Source{Changed: source.Changed, File: source.File != nil}, r.timeField())
	}
}

func (r *Reader) timeField() stamp.Field {
	if r.plan.timeField == nil {
		return nil
	}
	return timeField{&r.entry}
}

// Learning reports whether an entry may still depend on all the lines before it.
func (r *Reader) Learning() bool {
	return !r.begun && r.plan.parses() || r.format.stamps != nil && r.format.stamps.Learning()
}

// Inherits reports whether any line may matter to the entries of later ones.
func (r *Reader) Inherits() bool {
	return r.plan.Needs&Times != 0 || r.format.header != nil || r.Learning()
}

// Format returns what has been learnt, for readers on other threads. It is the same one until a header changes it.
func (r *Reader) Format() *Format {
	if r.copied == nil {
		r.copied = new(r.format)
		if r.format.stamps != nil {
			r.copied.stamps = new(r.format.stamps.Clone(nil))
		}
	}
	return r.copied
}

// Adopt makes it a reader of the log that another has learnt the format of.
func (r *Reader) Adopt(f *Format, seen *Seen) {
	r.source = Source{Seen: seen}
	if f == r.copied {
		return
	}
	r.copied = f
	r.format = Format{header: f.header, stamps: r.format.stamps, roles: f.roles}
	if f.stamps != nil {
		*r.format.stamps = f.stamps.Clone(r.timeField())
	}
}

// Header returns the one that is in force, or nil.
func (r *Reader) Header() *format.Header { return r.format.header }

// Stamps returns the reader of the timestamps, or nil if they are not read.
func (r *Reader) Stamps() *stamp.Reader { return r.format.stamps }

// Seen returns which fields the log has had.
func (r *Reader) Seen() *Seen { return r.source.Seen }

// Above returns the context that the next line in order will inherit. A caller that skips lines sets it.
func (r *Reader) Above() *Context { return &r.above }

// Feed takes a part of a line that does not end it.
func (r *Reader) Feed(part []byte) {
	for len(part) > 0 && len(r.parts) < r.reach() {
		n := min(len(part), r.reach()-len(r.parts))
		r.parts = append(r.parts, part[:n]...)
		part = part[n:]
	}
}

// reach returns how much of the line under way is needed. It may grow with the line.
func (r *Reader) reach() int {
	switch {
	case r.plan.parses():
		return fields.MaxLine + 1
	case r.format.stamps != nil:
		return stamp.Reach(r.parts)
	}
	return 0
}

// Read takes the rest of the next line, without its terminator. The line has a number, and the one after
// it starts at an offset. After an error, the log's times cannot be read.
func (r *Reader) Read(rest []byte, number, next int64) (_ *Entry, err error) {
	e := &r.entry
	if r.plan.Needs == 0 {
		return e, nil
	}
	line := r.join(rest)
	r.takeDirective(line)
	r.begun = r.begun || len(line) > 1 && line[0] != '#'
	e.Show(line, r.format.header)
	if stamps := r.format.stamps; stamps != nil {
		e.stamp, err = stamps.Read(line)
		r.takeRole()
		switch {
		case err != nil:
			err = &TimeError{err}
		case stamps.WantsLaterLines(e.stamp):
			err = r.readAhead(next)
			e.stamp = stamps.Look(line)
		}
	}
	return r.advance(number), err
}

// Skim is Read for a line that is not the next. It learns nothing.
func (r *Reader) Skim(rest []byte, number int64) *Entry {
	e := &r.entry
	e.Show(r.join(rest), r.format.header)
	if r.format.stamps != nil {
		e.stamp = r.format.stamps.Look(e.line)
		r.takeRole()
	}
	return r.advance(number)
}

// join returns the line under way, which is valid until the next part.
func (r *Reader) join(rest []byte) (line []byte) {
	const keep = 4 << 10
	if len(r.parts) == 0 {
		return rest
	}
	r.Feed(rest)
	line = r.parts
	r.parts = r.parts[:0]
	if cap(r.parts) > keep && r.plan.parses() {
		r.parts = nil
	}
	return line
}

func (r *Reader) takeRole() {
	if r.plan.Needs&Roles != 0 {
		r.entry.role = r.format.roles.Role(&r.entry.stamp)
	}
}

func (r *Reader) advance(number int64) *Entry {
	r.above.Header = r.format.header
	r.above.advance(&r.entry.stamp, number)
	r.entry.context = &r.above
	return &r.entry
}

// takeDirective learns from a line of a header. After the first lines, only those count that
// [Reader.NextHeader] finds, as others may be skipped.
func (r *Reader) takeDirective(line []byte) {
	if !stamp.IsDirective(line) {
		return
	}
	f, learning := &r.format, r.Learning()
	if header := format.ParseHeader(line); header != nil && (learning || f.header != nil) && !f.header.Is(line) {
		f.header = header
		learning = true
	}
	if learning && f.stamps != nil {
		f.stamps.Direct(line)
	}
	if learning {
		r.copied = nil
	}
}

// NextHeader returns the start of the first of some whole lines that changes the format, or len(text).
// That line must be read in order.
func (r *Reader) NextHeader(text []byte) int {
	if r.format.header == nil {
		return len(text)
	}
	return r.format.header.NextChange(text, r.plan.Terminator)
}

func (r *Reader) readAhead(next int64) error {
	if r.source.File != nil {
		file, err := r.source.File()
		if err != nil {
			return err
		}
		return r.format.stamps.InferFromFile(file, r.plan.Terminator)
	}
	rest, err := r.source.After(next)
	if err != nil {
		return err
	}
	return r.format.stamps.InferFromStream(rest, r.plan.Terminator)
}

// A Glimpse is what is known of a line whose end is still to come.
type Glimpse struct {
	Entry *Entry // only for its context; nil if the rest of the line may change that

	Role        record.Role
	RoleSettled bool
}

// Peek tells of the line under way.
func (r *Reader) Peek() (g Glimpse) {
	if r.format.stamps == nil {
		return g
	}
	r.entry.Show(nil, r.format.header)
	s, settled := r.format.stamps.Peek(r.parts)
	if !settled {
		return g
	}
	g.Entry = &r.entry
	g.Entry.context = new(r.above)
	g.Entry.context.advance(&s, 0)
	if r.plan.Needs&Roles != 0 {
		role, open := r.format.roles.Peek(&s)
		g.Role = role
		g.RoleSettled = !open
	}
	return g
}

// Warning returns any about all of the log's times. Unless the log has ended, there is none before
// their format has been learnt.
func (r *Reader) Warning(ended bool) (_ Warning, ok bool) {
	if stamps := r.format.stamps; stamps != nil && (ended || stamps.Learnt()) {
		if doubt, line := stamps.Doubt(); doubt != nil {
			return Warning{Cause: DoubtfulTime, Reason: doubt, Line: line}, true
		}
	}
	return Warning{}, false
}

// Err tells why the times of a log that has ended cannot be read, or is nil.
func (r *Reader) Err() error {
	if r.format.stamps != nil && r.format.stamps.Err() != nil {
		return &TimeError{r.format.stamps.Err()}
	}
	return nil
}
