package logs

import (
	"cmp"
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// earlyLines is how many of a log's first lines are parsed whatever they hold, so that a log that
// cannot be read is told of at once.
const earlyLines = 20

// A Source is what is known of a log beside its lines.
type Source struct {
	Name    string
	Changed time.Time // when it was last written to; zero if it still is
	Seen    *Seen

	// Some formats can be told only from later lines. One of these two gives them.
	File  func() (*io.SectionReader, error)     // all of a file
	After func(offset int64) (io.Reader, error) // a stream, from an offset on
}

// A Reader makes entries of the lines of one log after another, on one thread. While it is
// [Reader.InOrder] it must be given the next line. Otherwise it may be given any.
type Reader struct {
	learner
	source Source

	lines int64   // that have been read in order
	parts []byte  // of the line under way, as many as are needed
	above Context // of the last line that was read in order
	line  Line
	entry Entry
	split bool // whether a runtime has split that line, and it is not being joined

	joiner  Joiner
	joined  Entry
	opening Context // of the first line of that

	text text
}

// A Line is what a line that was read in order says of itself.
type Line struct {
	Stamp stamp.Stamp
	Role  record.Role
}

// NewReader returns a reader that must be reset, or adopt a format.
func NewReader(plan *Plan) *Reader {
	r := &Reader{learner: learner{plan: plan}}
	r.entry = Entry{plan: plan, reader: r}
	r.joined = Entry{plan: plan, reader: r}
	r.text.reader = r
	if plan.readsStamps() {
		r.stamps = new(stamp.Reader)
	}
	return r
}

// Reset prepares the reader for a log.
func (r *Reader) Reset(source Source) {
	r.source = source
	if r.plan.Needs == 0 {
		return
	}
	r.Close()
	r.reset(&source, r.timeField())
	r.lines = 0
	r.above = Context{}
	r.parts = r.parts[:0]
	r.split = false
}

// Adopt makes it a reader of the log that another has learnt the format of.
func (r *Reader) Adopt(f *Format, source Source) {
	r.source = source
	r.adopt(f, r.timeField())
}

func (r *Reader) timeField() stamp.Field {
	if r.plan.timeField == nil {
		return nil
	}
	return timeField{&r.entry}
}

// InOrder reports whether the next line must not be skipped.
func (r *Reader) InOrder() bool {
	return r.plan.Needs != 0 && (r.Learning() || r.plan.parses() && (r.lines < earlyLines || r.split || r.joiner.Open()))
}

// Inherits reports whether any line may matter to the entries of later ones.
func (r *Reader) Inherits() bool {
	return r.plan.Needs&(Times|Levels) != 0 || r.header != nil || r.InOrder()
}

// Source returns what the reader was told of the log.
func (r *Reader) Source() *Source { return &r.source }

// Above returns the context that the next line in order will inherit. A caller that skips lines sets it.
func (r *Reader) Above() *Context { return &r.above }

// Feed takes a part of a line that does not end it.
func (r *Reader) Feed(part []byte) {
	for len(part) > 0 && len(r.parts) < r.reach() {
		n := min(len(part), r.reach()-len(r.parts))
		r.parts = append(longbuf.Grow(r.parts, n), part[:n]...)
		part = part[n:]
	}
}

// reach returns how much of the line under way is needed. It may grow with the line.
func (r *Reader) reach() int {
	switch {
	case r.plan.parses():
		return fields.MaxLine + 1
	case r.stamps != nil:
		return stamp.Reach(r.parts)
	}
	return 0
}

// wholeLine returns the line under way, which is valid until the next part.
func (r *Reader) wholeLine(rest []byte) (line []byte) {
	const keep = 4 << 10
	if len(r.parts) == 0 {
		return rest
	}
	r.Feed(rest)
	line = r.parts
	r.parts = r.parts[:0]
	if cap(r.parts) > keep && r.plan.parses() && !longbuf.Lent(r.parts) {
		r.parts = nil
	}
	return line
}

// Read takes the rest of the next line, without its terminator. The line has a number, and the one after
// it starts at an offset. After an error, the log's times cannot be read. [Reader.Entry] must be called next.
func (r *Reader) Read(rest []byte, number, next int64) (_ *Line, err error) {
	l := &r.line
	if r.plan.Needs == 0 {
		return l, nil
	}
	text := r.wholeLine(rest)
	r.learn(text)
	r.lines++
	r.entry.Show(text, r.header)
	if r.stamps != nil {
		l.Stamp, err = r.stamps.Read(text)
		r.takeRole()
		switch {
		case err != nil:
			err = &TimeError{err}
		case r.stamps.WantsLaterLines(l.Stamp):
			err = r.readAhead(next)
			l.Stamp = r.stamps.Look(text)
		}
	}
	r.advance(number)
	return l, err
}

// Skim is Read and Entry for a line that is not the next. It learns nothing.
func (r *Reader) Skim(rest []byte, number int64) *Line {
	r.entry.Show(r.wholeLine(rest), r.header)
	if r.stamps != nil {
		r.line.Stamp = r.stamps.Look(r.entry.text)
		r.takeRole()
	}
	r.advance(number)
	r.takeLevel(&r.entry)
	return &r.line
}

func (r *Reader) takeRole() {
	if r.plan.Needs&Roles != 0 {
		r.line.Role = r.roles.Role(&r.line.Stamp)
	}
}

func (r *Reader) advance(number int64) {
	r.above.Header = r.header
	r.above.advance(&r.line.Stamp, number)
	r.entry.context = &r.above
}

func (r *Reader) takeLevel(e *Entry) {
	if r.plan.Needs&Levels != 0 && !e.fragment {
		r.above.Level = cmp.Or(e.parse(e.text).Level, r.above.Level)
		e.context.Level = r.above.Level
	}
}

// Entry returns the entry that the line just read is or completes, or nil if that goes on in the next line.
func (r *Reader) Entry() *Entry {
	e := &r.entry
	if !r.plan.parses() {
		return e
	}
	if !r.joiner.Open() {
		r.opening = r.above
	}
	switch alone, complete := r.joiner.Add(r.plan, e.text, r.header); {
	case !complete:
		return nil
	case !alone:
		return r.EndEntry()
	}
	e.fragment = r.split
	r.split = r.runtime != format.NoRuntime && format.Ended.After(e.text, r.header) == format.Split
	e.inOrder = r.lines <= earlyLines || r.split || e.fragment
	r.takeLevel(e)
	if r.lines <= earlyLines && r.plan.Needs&Fields != 0 {
		p, _ := e.Parsed() // a filter tells of a line that is too long
		r.source.Seen.noteTested(&p.Fields, false)
		r.source.Seen.noteReported(&p.Fields, false)
	}
	return e
}

// InRow reports whether the next line goes on with a row of a table.
func (r *Reader) InRow() bool { return r.joiner.state == format.InQuotes }

// EndEntry returns the entry whose lines have been joined so far, or nil if none is under way.
func (r *Reader) EndEntry() *Entry {
	if !r.joiner.Open() {
		return nil
	}
	e := &r.joined
	e.Show(r.joiner.Take(), r.opening.Header)
	e.context = &r.opening
	e.inOrder = true
	r.takeLevel(e)
	return e
}

func (r *Reader) readAhead(next int64) error {
	if r.source.File != nil {
		file, err := r.source.File()
		if err != nil {
			return err
		}
		return r.stamps.InferFromFile(file, r.plan.Terminator)
	}
	rest, err := r.source.After(next)
	if err != nil {
		return err
	}
	return r.stamps.InferFromStream(rest, r.plan.Terminator)
}

// A Glimpse is what is known of a line whose end is still to come.
type Glimpse struct {
	Entry *Entry // only for its context; nil if the rest of the line may change that

	Role        record.Role
	RoleSettled bool
}

// Peek tells of the line under way.
func (r *Reader) Peek() (g Glimpse) {
	if r.stamps == nil {
		return g
	}
	r.entry.Show(nil, r.header)
	s, settled := r.stamps.Peek(r.parts)
	if !settled {
		return g
	}
	g.Entry = &r.entry
	g.Entry.context = new(r.above)
	g.Entry.context.advance(&s, 0)
	if r.plan.Needs&Roles != 0 {
		role, open := r.roles.Peek(&s)
		g.Role = role
		g.RoleSettled = !open
	}
	return g
}

// Err tells why the times of a log that has ended cannot be read, or is nil.
func (r *Reader) Err() error {
	if r.stamps != nil && r.stamps.Err() != nil {
		return &TimeError{r.stamps.Err()}
	}
	return nil
}

// Warnings yields those about the log as a whole. Some can be given only once it has ended, and some only if all of it was read.
func (r *Reader) Warnings(ended, whole bool) iter.Seq[Warning] {
	return func(yield func(Warning) bool) {
		if r.stamps != nil && (ended || r.stamps.Learnt()) {
			if doubt, line := r.stamps.Doubt(); doubt != nil && !yield(Warning{Cause: DoubtfulTime, Reason: doubt, Line: line}) {
				return
			}
		}
		headerKnown := r.header.IsTable() && r.lines == earlyLines // which tells of a live table at once
		switch {
		case !whole && !headerKnown:
		case r.header.Provisional() && r.lines > 1:
			yield(Warning{Cause: NoFields, Reason: ErrNoHeader})
		case len(r.source.Seen.lacking()) > 0:
			yield(Warning{Cause: NoFields, Reason: &NoFieldsError{r.source.Seen.lacking()}})
		case whole && r.begun && r.plan.Needs&Levels != 0 && r.above.Level == level.None:
			yield(Warning{Cause: NoLevels, Reason: ErrNoLevels})
		case whole && r.source.Seen.onlyUnstated():
			yield(Warning{Cause: NoLevels, Reason: ErrNoStatedLevels})
		}
	}
}
