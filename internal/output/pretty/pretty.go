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

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
	"github.com/sgrep/sgrep/internal/sys/vector"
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

	whole []byte          // a copy of a line that is not in memory
	text  []byte          // of a value
	below []*fields.Field // the fields that get rows of their own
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
	if len(e.prefix) > 0 {
		p.write(e.prefix, l.marks.inLine(e.prefix), plain)
	}
	p.parted = true
	for _, f := range [...]*fields.Field{e.time, e.levelField, e.message} {
		if f != nil {
			f.Tag |= isShown
		}
	}
	if e.time != nil {
		l.printTime(e)
	}
	if e.level > level.Unstated {
		l.printLevel(e)
	}
	hasMoreRows := e.message != nil && l.printMessage(e.message)

	l.below = l.below[:0]
	l.printPairs(e.fields[e.inner:])
	l.printPairs(e.fields[:e.inner])
	if hasMoreRows {
		text, marked := l.valueOf(e.message, "@message")
		l.printRows(text, marked, bytes.IndexByte(text, '\n')+1, indent)
	}
	for _, f := range l.below {
		l.printBelow(f)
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

// printPairs prints the fields that are not the time, the level or the message.
func (l *layout) printPairs(list []fields.Field) {
	for ; len(list) > 0; list = list[1:] {
		if len(l.marks.inside) == 0 {
			list = l.pen.writeWords(list)
		}
		if len(list) == 0 {
			return
		}
		if f := &list[0]; f.Tag&isShown == 0 && !l.printPair(f) {
			l.below = append(l.below, f)
		}
	}
}

// printPair fails for a value that needs rows of its own.
func (l *layout) printPair(f *fields.Field) (printed bool) {
	p := &l.pen
	text, marked := l.valueOf(f, "")
	if bytes.IndexByte(text, '\n') >= 0 || isListOfFrames(f) {
		return false
	}
	p.part()
	p.gap = " "
	l.printPath(f.Path, "=")
	if f.Value.Kind == fields.Nested || len(text) > 0 && vector.NextOf(text, 0, ' ', '\t', '"') == len(text) {
		p.write(text, marked, dim)
	} else {
		p.writeQuoted(text, marked, dim)
	}
	return true
}

func (l *layout) printPath(path []byte, after string) {
	l.pen.write(path, l.marks.ofName(path), dim)
	l.pen.use(dim)
	l.pen.add(after)
}

func isListOfFrames(f *fields.Field) bool {
	return f.Tag&namesStack != 0 && f.Value.Kind == fields.Nested && f.Value.Raw()[0] == '[' && len(f.Value.Raw()) > len("[]")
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
		text, marked := l.valueOf(&fields.Field{Path: f.Path, Value: v, Tag: f.Tag}, "")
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
