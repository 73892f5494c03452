// Package pretty is the layout that prints JSON and logfmt for people:
//
//	2026-03-01 14:03:40.120 ERROR payment failed  user=bob http.status=502
//	    stack:
//	        main.pay
//
// What it prints of a line depends on that line alone, so any thread can do it, and context looks like the rest.
package pretty

import (
	"bytes"
	"cmp"
	"time"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// maxLine is the size of the longest line that is laid out.
const maxLine = budget.HeldLine

const (
	indent     = "    "
	levelWidth = len("ERROR")
)

// New returns the layout for one thread. It is what [output.Format.NewLayout] is set to.
func New(f *output.Format) output.Layout {
	return &layout{format: f, pen: pen{coloured: f.Palette != output.Palette{}}}
}

type layout struct {
	format *output.Format
	reader *reader // nil until the first line
	pen    pen
	marks  marks
	clock  clock

	whole []byte // a copy of a line that is not in memory
	text  []byte // of a value
	below []int  // the fields that get rows of their own
}

// Print implements [output.Layout].
func (l *layout) Print(line *delivery.Line, page *output.Page) (taken bool) {
	if line.Len() > maxLine && l.format.Fields == nil {
		return false
	}
	if l.reader == nil {
		l.clock.zone = localZone()
		l.reader = newReader(line.Plan(), l.clock.zone)
		l.marks.tested = line.Plan().Tested()
	}
	text := l.textOf(line)
	e := l.entryOf(line, text)
	if e != nil {
		l.pen.page = page
		l.pen.matchColour = page.MatchColour()
		l.marks.find(line, text, l.format, l.pen.matchColour != "")
		l.print(e)
	}
	if line.Len() > longbuf.Short {
		l.reader.release()
		l.whole = longbuf.Free(l.whole)
		l.text = longbuf.Free(l.text)
	}
	return e != nil
}

// textOf returns nothing for a line that is too long.
func (l *layout) textOf(line *delivery.Line) []byte {
	text := line.From(0)
	if int64(len(text)) == line.Len() && len(text) <= maxLine {
		return text
	}
	l.whole = l.whole[:0]
	for line.Len() <= maxLine && int64(len(l.whole)) < line.Len() && len(text) > 0 { // the search tells of a failure to read
		l.whole = append(longbuf.Grow(l.whole, len(text)), text...)
		text = line.From(int64(len(l.whole)))
	}
	return l.whole
}

// entryOf returns nil for a line that is to be printed as it is.
func (l *layout) entryOf(line *delivery.Line, text []byte) *entry {
	if l.format.Fields == nil {
		return l.reader.read(text)
	}
	values, err := line.Fields()
	if err != nil {
		return nil
	}
	return l.reader.pick(l.format.Fields, values, text, line.Continues)
}

func (l *layout) print(e *entry) {
	p := &l.pen
	p.page.BeginRow()
	p.write(e.prefix, l.marks.inLine(e.prefix), plain)
	p.parted = true
	if e.time != nil {
		l.printTime(e)
	}
	if e.level > level.Unstated {
		l.printLevel(e)
	}
	hasMoreRows := e.message != nil && l.printMessage(e.message)

	l.below = l.below[:0]
	for i := range e.fields {
		at := (e.inner + i) % len(e.fields)
		if f := &e.fields[at]; f != e.time && f != e.levelField && f != e.message && f.Value.Kind != fields.Missing && !l.printPair(f) {
			l.below = append(l.below, at)
		}
	}
	if hasMoreRows {
		text, marked := l.valueOf(e.message, "@message")
		l.printRows(text, marked, bytes.IndexByte(text, '\n')+1, indent)
	}
	for _, at := range l.below {
		l.printBelow(&e.fields[at])
	}
	p.use(plain)
}

// valueOf returns the text of a field without its last line ends, and which of its bytes are to be coloured as a match.
// Builtin is the field's other name, if it has one. Both are valid until the next call.
func (l *layout) valueOf(f *fields.Field, builtin string) (text []byte, marked []bool) {
	text = f.Value.Text(&l.text)
	if builtin != "" || !f.Value.IsVerbatim() {
		text = trimLineEnds(text)
	}
	return text, l.marks.ofValue(f, builtin, text)
}

func trimLineEnds(text []byte) []byte {
	for len(text) > 0 && (text[len(text)-1] == '\n' || text[len(text)-1] == '\r') {
		text = text[:len(text)-1]
	}
	return text
}

func (l *layout) printTime(e *entry) {
	text, marked := l.valueOf(e.time, "@time")
	if !e.when.IsZero() {
		text = l.clock.format(e.when)
		marked = l.marks.all(len(text), anyMarked(marked))
	}
	l.pen.part()
	l.pen.write(text, marked, plain)
	l.pen.gap = " "
}

var levelNames = [...]string{
	level.Trace: "TRACE", level.Debug: "DEBUG", level.Info: "INFO", level.Notice: "NOTICE", level.Warn: "WARN",
	level.Error: "ERROR", level.Fatal: "FATAL", level.Alert: "ALERT", level.Emergency: "EMERG",
}

// printLevel underlines a level that has matched, as the colour of a match would make it look like an error.
func (l *layout) printLevel(e *entry) {
	p, name := &l.pen, levelNames[e.level]
	marked := l.marks.isTested(nil, "@level")
	if e.levelField != nil {
		_, which := l.valueOf(e.levelField, "@level")
		marked = anyMarked(which)
	}
	p.part()
	p.use(colourOf(e.level))
	if marked {
		p.add(underline)
	}
	p.add(name)
	p.use(plain)
	p.gap = indent[:1+max(levelWidth-len(name), 0)]
}

// printMessage prints its first line, and reports whether it has more.
func (l *layout) printMessage(f *fields.Field) (hasMore bool) {
	text, marked := l.valueOf(f, "@message")
	first, _, hasMore := bytes.Cut(text, []byte{'\n'})
	if first = trimLineEnds(first); len(first) > 0 {
		l.pen.part()
		l.pen.write(first, marked, plain)
		l.pen.gap = "  "
	}
	return hasMore
}

// printPair fails for a value that needs rows of its own.
func (l *layout) printPair(f *fields.Field) (printed bool) {
	p := &l.pen
	text, marked := l.valueOf(f, "")
	isWord := isPrintable(text, '#') && len(text) > 0
	if !isWord && bytes.IndexByte(text, '\n') >= 0 || isListOfFrames(f) {
		return false
	}
	p.part()
	p.gap = " "
	l.printPath(f.Path, "=")
	if isWord || f.Value.Kind == fields.Nested || len(text) > 0 && !bytes.ContainsAny(text, " \t\"") {
		p.write(text, marked, dim)
	} else {
		p.writeQuoted(text, marked, dim)
	}
	return true
}

func (l *layout) printPath(path []byte, after string) {
	l.pen.write(path, l.marks.ofText(path), dim)
	l.pen.use(dim)
	l.pen.add(after)
}

// isListOfFrames is for the stack traces that loggers of PHP, Ruby, Java and Go write as arrays.
func isListOfFrames(f *fields.Field) bool {
	if f.Value.Kind != fields.Nested || f.Value.Raw()[0] != '[' || len(f.Value.Raw()) == len("[]") {
		return false
	}
	switch string(f.Path[bytes.LastIndexByte(f.Path, '.')+1:]) {
	case "stack", "stacktrace", "stackTrace", "stack_trace", "extendedStackTrace", "trace", "backtrace", "traceback", "frames":
		return true
	}
	return false
}

func (l *layout) printBelow(f *fields.Field) {
	l.pen.newRow(indent)
	l.printPath(f.Path, ":")
	if !isListOfFrames(f) {
		text, marked := l.valueOf(f, "")
		l.printRows(text, marked, 0, indent+indent)
		return
	}
	for v := range f.Value.Elements() {
		text, marked := l.valueOf(&fields.Field{Path: f.Path, Value: v}, "")
		l.printRows(text, marked, 0, indent+indent)
	}
}

// printRows prints each line of a text from an index on as a row.
func (l *layout) printRows(text []byte, marked []bool, from int, indent string) {
	for row := range bytes.Lines(text[from:]) {
		l.pen.newRow(indent)
		l.pen.write(trimLineEnds(row), marked[min(from, len(marked)):], plain)
		from += len(row)
	}
}

// localZone also knows a TZ that is a rule. Like package time, it takes one that means nothing for UTC.
func localZone() *time.Location {
	zone, _ := stamp.LocalZone()
	return cmp.Or(zone, time.Local)
}

// A clock formats times. Most are in the same second as the one before.
type clock struct {
	zone   *time.Location
	second int64
	text   []byte
}

// format returns local time, which is valid until the next call.
func (c *clock) format(t time.Time) []byte {
	if c.text == nil || t.Unix() != c.second {
		c.second = t.Unix()
		c.text = t.In(c.zone).AppendFormat(c.text[:0], time.DateTime+".000")
	}
	millis := c.text[len(c.text)-len("000"):]
	ms := t.Nanosecond() / int(time.Millisecond)
	millis[0], millis[1], millis[2] = '0'+byte(ms/100), '0'+byte(ms/10%10), '0'+byte(ms%10)
	return c.text
}
