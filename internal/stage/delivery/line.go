package delivery

import (
	"errors"
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search"
)

// A Line is a line of the input, without its terminator. It may be larger than memory, so its bytes come
// in parts. It is valid only during the call that gets it. Package stream has the contract of its methods.
type Line struct {
	Number     int64 // from 1, if numbers are wanted
	Offset     int64
	Selected   bool // or else it is context
	Function   bool // whether it is context that starts the function of the next selected line
	Continues  bool // whether it is a later line of a selected record, or of a match
	Terminated bool // false only for a last line that has no terminator

	text   window.Window
	spans  spanFinder
	inTurn func(number int64) // if the receiver has asked for that

	plan    *logs.Plan
	input   string // its name
	details logs.Details
	parsed  *fields.Store  // may have its fields
	values  []fields.Value // from there
	entry   *logs.Entry    // nil until a line has to be parsed
	whole   []byte         // a copy of it, if it has to be parsed and is not in memory
	builtin []byte         // the text of such values
}

// show makes l a line that is all in memory.
func (l *Line) show(text []byte) {
	l.text.Show(text)
	l.spans.reset(text, nil)
}

// open makes l a line that is read from the backlog as it is needed.
func (l *Line) open(source *blocks.Backlog, offset, size int64) {
	l.text.Open(source, offset, size)
	l.spans.reset(nil, io.NewSectionReader(source, offset, size))
}

// Time returns that of a selected line, or of its record, if times are wanted.
func (l *Line) Time() (_ time.Time, known bool) {
	t, known := l.details.Time()
	return t, known && l.Selected
}

// InTurn has f called with the line's number, once the line and all before it have reached the sink. It
// may make the thread wait, so it is for a rare event, such as a warning.
func (l *Line) InTurn(f func(number int64)) { l.inTurn = f }

// Len returns the length of the line in bytes.
func (l *Line) Len() int64 { return l.text.Len() }

// From returns the bytes of the line from pos on: all of them, or at least a thousand.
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

// Spans yields the matches in the line that are not empty, or their parts in it.
func (l *Line) Spans() iter.Seq[search.Span] {
	return func(yield func(search.Span) bool) { l.spans.each(yield) }
}

// Matches yields only the matches that start in the line, and those whole.
func (l *Line) Matches() iter.Seq[search.Span] {
	return func(yield func(search.Span) bool) { l.spans.eachMatch(yield) }
}

// Groups returns the span that Spans has just yielded, and then those of the pattern's groups in it.
func (l *Line) Groups(match search.Span) []search.Span { return l.spans.groups(match) }

// Marks yields what is to be highlighted: each of Spans with true, and the matches of further patterns with false.
func (l *Line) Marks() iter.Seq2[search.Span, bool] {
	return func(yield func(search.Span, bool) bool) { l.spans.eachMark(l.Len(), yield) }
}
