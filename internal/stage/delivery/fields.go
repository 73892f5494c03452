package delivery

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// Fields returns the value at each path that the report wants. It parses the line unless a filter has. It
// fails with [fields.ErrTooLong].
func (l *Line) Fields() ([]fields.Value, error) {
	if l.entry == nil {
		l.entry = logs.NewEntry(l.plan)
		l.values = make([]fields.Value, len(l.plan.Reported()))
	}
	values := l.values
	if !l.parsed.Get(l.Offset, values) {
		if l.Len() > fields.MaxLine {
			return nil, fields.ErrTooLong
		}
		if len(values) == 0 {
			return nil, nil
		}
		l.entry.Show(l.head(), l.details.Header)
		values = l.entry.Reported()
	}
	l.addBuiltins(values)
	return values, nil
}

// head returns all of the line, or enough of it to show that it is too long to have fields.
func (l *Line) head() []byte {
	text, size := l.From(0), min(l.Len(), fields.MaxLine+1)
	if int64(len(text)) >= size {
		return text
	}
	l.whole = longbuf.Grow(l.whole, int(size)-len(l.whole))
	for len(l.whole) < int(size) {
		text = l.From(int64(len(l.whole)))
		if len(text) == 0 { // the search tells of the failure
			break
		}
		l.whole = append(l.whole, text[:min(len(text), int(size)-len(l.whole))]...)
	}
	return l.whole
}

// release ends the use of head and of the fields.
func (l *Line) release() {
	if l.entry != nil && len(l.entry.Text()) > longbuf.Short {
		l.entry.Release()
	}
	l.whole = longbuf.Free(l.whole)
}

// addBuiltins fills in those that the line has no real field for. A line of context has no time or level, and a
// later line of a record has none of them unless it has one of the other fields.
func (l *Line) addBuiltins(values []fields.Value) {
	wanted, hasOwn := l.plan.Reported(), !l.Continues
	for i, f := range wanted {
		hasOwn = hasOwn || f.Builtin == logs.NotBuiltin && values[i].Kind != fields.Missing
	}
	l.builtin = l.builtin[:0]
	for i, f := range wanted {
		switch {
		case f.Builtin == logs.NotBuiltin:
		case !hasOwn:
			values[i] = fields.Value{}
		case values[i].Kind == fields.Missing && (l.Selected || f.Builtin == logs.FileField):
			start := len(l.builtin)
			l.builtin = f.Builtin.AppendText(l.builtin, &l.details, l.input)
			if len(l.builtin) > start {
				values[i] = fields.Plain(fields.String, l.builtin[start:])
			}
		}
	}
}

// A joinedLine is the lines of an entry that has several, which a report on fields gets as one.
type joinedLine struct {
	logs.Joiner
	start   blocks.Position
	role    Role
	details logs.Details
}

// giveJoined is give for such a report.
func (f *Feeder) giveJoined(start blocks.Position, role Role, to lineReceiver) error {
	defer f.line.release()
	j := &f.joined
	if !j.Open() {
		j.start = start
		j.role = role
		j.details = f.line.details
	}
	text := f.line.From(0)
	if int64(len(text)) < f.line.Len() && (f.opts.Plan.Records || f.line.details.Header.IsTable()) {
		text = f.line.head()
	}
	switch alone, complete := j.Add(f.opts.Plan, text, f.line.details.Header); {
	case alone:
		return f.giveLine(start, role, to)
	case complete:
		f.line.release()
		return f.endEntry(to)
	}
	return nil
}

// endEntry gives the receiver any lines that are being joined.
func (f *Feeder) endEntry(to lineReceiver) error {
	j := &f.joined
	if !j.Open() {
		return nil
	}
	f.line.show(j.Take())
	f.line.parsed = nil
	later := f.line.details
	f.line.details = j.details
	err := f.giveLine(j.start, j.role, to)
	f.line.details = later
	f.line.release()
	j.Release()
	return err
}
