package stream

import (
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/stage/delivery"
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

	line *delivery.Line
}

func (l *Line) show(line *delivery.Line) *Line {
	*l = Line{line.Number, line.Offset, line.Selected, line.Continues, line.Terminated, line}
	return l
}

// Time returns the time of a selected line, or of its record, if [Options.Times] is set. The
// lines before an input's first timestamp have none.
func (l *Line) Time() (_ time.Time, known bool) { return l.line.Time() }

// Len returns the length of the line in bytes.
func (l *Line) Len() int64 { return l.line.Len() }

// From returns the bytes of the line from pos on: all of them, or at least a
// thousand. They are valid until the next call, and must not be changed.
func (l *Line) From(pos int64) []byte { return l.line.From(pos) }

// WriteTo writes the line to w.
func (l *Line) WriteTo(w io.Writer) (written int64, err error) { return l.line.WriteTo(w) }

// Spans yields the matches in the line that are not empty. See [search.Matcher.Spans].
// To ask again costs little: the line remembers them, unless there are thousands.
//
// Of a match that spans lines, it yields the part in this one. That is empty for an empty line.
func (l *Line) Spans() iter.Seq[search.Span] { return l.line.Spans() }

// Matches is like Spans, but yields only the matches that start in the line, and those whole. So
// where matches can span lines, one may end after Len.
func (l *Line) Matches() iter.Seq[search.Span] { return l.line.Matches() }

// Groups returns the span that Spans has just yielded, and then those of the
// pattern's groups in it, or nil if the matcher gives up. See [search.Matcher.Groups].
// Matches that can span lines have groups only under [Options.JoinLines].
func (l *Line) Groups(match search.Span) []search.Span { return l.line.Groups(match) }

// Marks yields what is to be highlighted in the line, in order and without overlap:
// each of [Line.Spans] with true, and with false, the parts of the matches of
// [Query.And] that those leave free.
func (l *Line) Marks() iter.Seq2[search.Span, bool] { return l.line.Marks() }
