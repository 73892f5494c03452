package stage

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search"
)

// A Line is a line of the input, without its terminator. It may be larger than
// memory, so its bytes come in parts. It is valid only during the call that gets it.
//
// If the line has to be read again and that fails, its bytes and spans end
// early, and the search ends with the error.
type Line struct {
	Number     int64 // from 1, if [Options.Numbers] is set
	Offset     int64 // of its first byte in the input
	Selected   bool  // or else it is context
	Continues  bool  // whether it is a later line of a selected record, or of a match
	Terminated bool  // false only for a last line that has no terminator

	time   unixTime
	text   window.Window
	spans  spanFinder
	paths  []string
	fields *fields.Reader
}

// show makes l a line that is all in memory.
func (l *Line) show(text []byte) {
	l.text.Show(text)
	l.spans.reset(text, nil)
}

// open makes l a line that is read from the backlog as it is needed.
func (l *Line) open(source *backlog, offset, size int64) {
	l.text.Open(source, offset, size)
	l.spans.reset(nil, io.NewSectionReader(source, offset, size))
}

// Time returns the time of a selected line, or of its record, if [Options.Times] is set. The
// lines before an input's first timestamp have none.
func (l *Line) Time() (_ time.Time, known bool) {
	return time.Unix(l.time.seconds, int64(l.time.nanos)), l.time.known && l.Selected
}

// Fields returns the value at each path of [Options.Fields]. They are valid until the next line.
// It fails with [fields.ErrTooLong].
func (l *Line) Fields() ([]fields.Value, error) {
	if l.Len() > fields.MaxLine {
		return nil, fields.ErrTooLong
	}
	if l.fields == nil {
		l.fields = fields.NewReader(l.paths)
	}
	text := l.From(0)
	if int64(len(text)) < l.Len() {
		whole := bytes.NewBuffer(make([]byte, 0, l.Len()))
		_, _ = l.WriteTo(whole) // the search tells of a failure
		text = whole.Bytes()
	}
	return l.fields.Read(text), nil
}

// Len returns the length of the line in bytes.
func (l *Line) Len() int64 { return l.text.Len() }

// From returns the bytes of the line from pos on: all of them, or at least a
// thousand. They are valid until the next call, and must not be changed.
func (l *Line) From(pos int64) []byte { return l.text.From(pos, 1000) }

// WriteTo writes the line to w.
func (l *Line) WriteTo(w io.Writer) (written int64, err error) {
	for written < l.Len() && err == nil {
		n, failed := w.Write(l.From(written))
		written += int64(n)
		err = errors.Join(failed, l.text.Err())
	}
	return written, err
}

// Spans yields the matches in the line that are not empty. See [search.Matcher.Spans].
// To ask again costs little: the line remembers them, unless there are thousands.
//
// Of a match that spans lines, it yields the part in this one. That is empty for an empty line.
func (l *Line) Spans() iter.Seq[search.Span] {
	return func(yield func(search.Span) bool) { l.spans.each(yield) }
}

// Matches is like Spans, but yields only the matches that start in the line, and those whole. So
// where matches can span lines, one may end after Len.
func (l *Line) Matches() iter.Seq[search.Span] {
	return func(yield func(search.Span) bool) { l.spans.eachMatch(yield) }
}

// Groups returns the span that Spans has just yielded, and then those of the
// pattern's groups in it, or nil if the matcher gives up. See [search.Matcher.Groups].
// Matches that can span lines have groups only under [Options.JoinLines].
func (l *Line) Groups(match search.Span) []search.Span { return l.spans.groups(match) }

// Marks yields what is to be highlighted in the line, in order and without overlap:
// each of [Line.Spans] with true, and with false, the parts of the matches of
// [Query.And] that those leave free.
func (l *Line) Marks() iter.Seq2[search.Span, bool] {
	return func(yield func(search.Span, bool) bool) { l.spans.eachMark(l.Len(), yield) }
}
