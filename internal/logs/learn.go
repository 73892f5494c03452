package logs

import (
	"cmp"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// A Format is what has been learnt about a log.
type Format struct {
	header  *format.Header
	runtime format.Runtime
	stamps  *stamp.Reader // nil unless they are read
	roles   record.Reader
}

// A learner finds the format of a log from the lines that are read in order.
type learner struct {
	Format
	plan   *Plan
	copied *Format // for other threads; nil if it is out of date
	begun  bool    // whether a line has been read that is no part of a header
	table  format.HeaderFinder
}

func (l *learner) reset(source *Source, field stamp.Field) {
	*l = learner{plan: l.plan, Format: Format{stamps: l.stamps}}
	if l.plan.parses() && (l.plan.table != format.NoTable || l.plan.parsing.Own == nil) {
		l.table = format.NewHeaderFinder(cmp.Or(l.plan.table, format.TableByName(source.Name)), &l.plan.parsing)
	}
	if l.stamps != nil {
		l.stamps.Reset(&l.plan.Stamps, stamp.Source{Changed: source.Changed, File: source.File != nil}, field)
	}
}

// Learning reports whether the format may still depend on the next line.
func (l *learner) Learning() bool {
	return !l.begun && l.plan.parses() || l.table.Looking() || l.stamps != nil && l.stamps.Learning()
}

// learn takes the next line, before its timestamp is read.
func (l *learner) learn(line []byte) {
	switch {
	case l.table.Looking():
		l.header = l.table.Take(line)
	case ascii.At(line, 0) == '#' && !l.header.IsTable():
		l.takeDirective(line)
	}
	if !l.begun && len(line) > 1 && line[0] != '#' {
		l.begun = true
		if l.plan.parses() && l.plan.Terminator == '\n' {
			l.runtime = format.RuntimeOf(line)
		}
	}
}

// takeDirective learns from a line of a header. After the first lines, only those count that
// NextInOrder finds, as others may be skipped.
func (l *learner) takeDirective(line []byte) {
	learning := l.Learning()
	if header := format.ParseDirective(line); header != nil && (learning || l.header != nil) && !l.header.Is(line) {
		l.header = header
		learning = true
	}
	if learning && l.stamps != nil && stamp.IsDirective(line) {
		l.stamps.Direct(line)
	}
	if learning {
		l.copied = nil
	}
}

// Learnt returns the format, for readers on other threads. It is the same one until a header changes it.
func (l *learner) Learnt() *Format {
	if l.copied == nil {
		l.copied = new(l.Format)
		if l.stamps != nil {
			l.copied.stamps = new(l.stamps.Clone(nil))
		}
	}
	return l.copied
}

func (l *learner) adopt(f *Format, field stamp.Field) {
	if f == l.copied {
		return
	}
	own := l.stamps
	l.copied = f
	l.Format = *f
	l.stamps = own
	if own != nil {
		*own = f.stamps.Clone(field)
	}
}

// Header returns the one that is in force, or nil.
func (f *Format) Header() *format.Header { return f.header }

// Stamps returns the reader of the timestamps, or nil if they are not read.
func (f *Format) Stamps() *stamp.Reader { return f.stamps }

// NextInOrder returns the start of the first of some whole lines that must be read in order, or len(text). Such a
// line changes the format, or its entry goes on in the next line.
func (l *learner) NextInOrder(text []byte) int {
	switch {
	case l.header != nil:
		return l.header.NextInOrder(text, l.plan.Terminator)
	case l.plan.Records && l.plan.parses() && l.plan.Terminator == '\n' && l.runtime == format.NoRuntime:
		return format.NextValue(text)
	}
	return l.runtime.NextSplit(text)
}
