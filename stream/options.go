package stream

import (
	"time"

	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// Options say which lines are selected. The zero value selects all that match.
type Options struct {
	// Invert selects the lines that do not match.
	Invert bool

	// MaxCount, if positive, ends the search after that many selected lines
	// and the context that follows them.
	MaxCount int64

	// Any ends the search on the byte that settles that some line is
	// selected, which need not be the end of that line. The sink gets no lines.
	Any bool

	// Before and After are the numbers of lines of context.
	Before, After int64

	// Passthru makes every line that is not selected context.
	Passthru bool

	// JoinLines gives the sink the lines that a match spans as one [Line], with their
	// terminators inside it. It is for a pattern that is [search.Pattern.Multiline].
	JoinLines bool

	// Numbers fills in [Line.Number].
	Numbers bool

	// Times has [Line.Time] tell the time of each selected line. Its timestamps are read as the
	// query says, if there is one.
	Times bool

	Binary Binary

	// CheckUTF8 fills in [Result.NotUTF8], until any search selects a line: it
	// is for explaining why none was.
	CheckUTF8 bool

	// Threads is the most threads that search one file. Searches that run
	// at the same time share the extra ones. Zero means one.
	Threads int

	// MaxLineSize is the most bytes that are kept of a line and the context
	// before it, when the input is not a file. Zero means 4 GiB.
	MaxLineSize int64

	// Query, if set, narrows the selection by time and by further patterns, or
	// widens it to records. It must not be changed afterwards.
	Query *Query
}

// Binary says what to do with input that holds a NUL byte.
//
// If the first NUL is in the first 32 KiB, all the input is binary (of a reader
// that is not a file, all that has not yet been searched). Otherwise it is
// binary from that line on. Where lines end with NUL, nothing is binary.
type Binary uint8

const (
	// HideBinary searches binary input as GNU grep does: a NUL also ends a
	// line, and a selected line ends the search and does not go to the sink.
	HideBinary Binary = iota

	// BinaryIsText takes NUL for a character like any other.
	BinaryIsText

	// SkipBinary ends the search where the input becomes binary.
	SkipBinary

	// SplitBinary is like HideBinary, but gives the sink all lines, and goes on.
	SplitBinary
)

// A Query is what is asked of a log beside the pattern. All its patterns must have
// the same terminator as that one.
type Query struct {
	// To be selected, a line or record must also match each of And, and none of
	// Not. [Options.Invert] does not turn these around, nor the window of time.
	And, Not []*search.Pattern

	// Where has conditions on the fields of a log, such as "level=error", "took>=1.5s", "user?" or
	// "!user". All must hold for a line, or for one line of a record. After ~ or !~ comes
	// an extended regular expression, or a Perl one if the main pattern is.
	Where []string

	// Level, unless it is empty, selects only the entries of that level and worse, such as "warn".
	// A line without a level has that of the line above.
	Level string

	// The usual formats are told from the lines, and tables from [Input.Name]. Format, unless it is empty,
	// is "csv", "tsv", or a template: nginx's log_format or Apache's LogFormat. Parse, unless it is empty, is
	// a regular expression in Perl's syntax, whose named groups are fields.
	Format, Parse string

	// Records makes the unit that is selected, counted and given as context a
	// record: the lines from one that matches RecordStart, or if that is nil, from
	// one with a timestamp, up to the next. It has the time of its first line.
	// Where a container's runtime or syslog has put a timestamp before each line,
	// the text after it decides.
	Records     bool
	RecordStart *search.Pattern

	// Since and Until, unless they are zero, select only times from the one and
	// before the other. A line without a timestamp has the time of the one above it.
	// The format of the timestamps is found from the first lines of each input.
	Since, Until time.Time

	// Layout, unless it is empty, is the timestamps' format in strftime's terms.
	Layout string

	// TimeField, unless it is empty, is the field of JSON or logfmt that has the timestamps,
	// with dots between the names of nested fields.
	TimeField string

	// Zone is that of timestamps that name none. Nil means the local one.
	Zone *time.Location

	// Sorted promises that no line is more than a minute older than one above it.
	// Of a file, only the window is then read. See [Result.Unsorted].
	Sorted bool
}

func (o *Options) forStages() stage.Options {
	return stage.Options{
		Invert:      o.Invert,
		MaxCount:    o.MaxCount,
		Any:         o.Any,
		Before:      o.Before,
		After:       o.After,
		Passthru:    o.Passthru,
		JoinLines:   o.JoinLines,
		Numbers:     o.Numbers,
		Times:       o.Times,
		Binary:      stage.Binary(o.Binary),
		CheckUTF8:   o.CheckUTF8,
		Threads:     o.Threads,
		MaxLineSize: o.MaxLineSize,
		Query:       (*stage.Query)(o.Query),
	}
}
