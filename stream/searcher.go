package stream

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/freelist"
	"github.com/sgrep/sgrep/search"
)

// Some errors that end a search.
var (
	// ErrTruncated is for a file that was cut short meanwhile.
	ErrTruncated = stage.ErrTruncated

	// ErrDeclined is for a file that [Sink.Accept] does not want.
	ErrDeclined = stage.ErrDeclined

	// ErrLineTooLong is for an input that is not a file, at a line that would take more than
	// [Options.MaxLineSize] to keep.
	ErrLineTooLong = stage.ErrLineTooLong
)

// A StampError ends a search that needs the times of the lines, and cannot tell them.
type StampError struct{ cause error }

func (e *StampError) Error() string { return e.cause.Error() }

func (e *StampError) Unwrap() error { return e.cause }

// A Searcher searches readers for one pattern. Several goroutines may use it at
// once. It keeps its buffers, so that a search of all of an input allocates nothing.
type Searcher struct {
	stages   *stage.Searcher
	adapters freelist.List[sinkAdapter]
}

// New returns a searcher for pattern. If the query is not valid, each search says so.
func New(pattern *search.Pattern, opts Options) *Searcher {
	return &Searcher{stages: stage.New(pattern, opts.forStages())}
}

// Err returns what is wrong with the query, as each search would.
func (s *Searcher) Err() error { return s.stages.Err() }

// UnseenFields returns the fields of [Query.Where] that no line has had so far, of those that
// the patterns have selected. If they have selected none, it returns none.
func (s *Searcher) UnseenFields() []string { return s.stages.UnseenFields() }

// Search reads input to its end, or as far as the options need. Offsets count
// from where input is now. A last line without a terminator is a line, also if
// a read error cuts it short.
//
// When ctx ends, so does the search. A read that is waiting is interrupted if
// input has SetReadDeadline, as a [net.Conn] does.
func (s *Searcher) Search(ctx context.Context, input io.Reader, sink Sink) (Result, error) {
	return s.SearchInput(ctx, Input{Reader: input}, sink)
}

// SearchInput is [Searcher.Search] for a reader of which more is known, or a part wanted.
func (s *Searcher) SearchInput(ctx context.Context, input Input, sink Sink) (Result, error) {
	adapter := s.adapters.Get(newSinkAdapter)
	defer s.adapters.Put(adapter)
	in := stage.Input{Reader: input.Reader, Name: input.Name, Changed: input.Changed, From: input.From, To: input.To, Alone: input.Alone}
	result, err := s.stages.SearchInput(ctx, in, adapter.Item.adapt(sink))
	adapter.Item.sink = Sink{}
	if about, ok := errors.AsType[*logs.TimeError](err); ok {
		err = &StampError{about.Unwrap()}
	}
	return resultOf(&result), err
}

func resultOf(r *stage.Result) Result {
	return Result{
		Selected: r.Selected, Hidden: r.Hidden, End: r.End, Bytes: r.Bytes, Lines: r.Lines,
		Binary: r.Binary, BinaryAt: r.BinaryAt, NotUTF8: r.NotUTF8, Unsorted: r.Unsorted,
	}
}

// An Input is a reader, and what else a search may be told of it.
type Input struct {
	io.Reader

	// Name is the value of the field @file. One that ends in .csv or .tsv makes the input a table.
	Name string

	// Changed is when it was last written to. A timestamp without a year takes
	// the latest that does not put it after then. Zero means now.
	Changed time.Time

	// From and To, unless that is zero, keep the search to a part of a file. Each
	// moves on to the start of a line or record, so that parts that meet give the
	// sink what one search would, but for context and [Options.MaxCount]. A reader
	// that is not a file belongs wholly to the part that starts at 0.
	From, To int64

	// Alone spares the reading of what lies before From, unless line numbers need it. A NUL
	// there then does not make the part binary, but for one at the very start of the file.
	Alone bool
}

// A Result sums up a search, or as much of it as was done before an error.
type Result struct {
	// Selected is the number of selected lines, or records.
	Selected int64

	// Hidden tells that the last of them was binary, and did not go to the sink.
	Hidden bool

	// End is the offset just after the last selected line, if that was the
	// one that reached [Options.MaxCount].
	End int64

	// Bytes and Lines are how much was searched.
	Bytes, Lines int64

	// Binary tells that the input turned out to be, from the offset BinaryAt of a NUL.
	Binary   bool
	BinaryAt int64

	// NotUTF8 tells that the input was seen to be text in some other encoding.
	NotUTF8 bool

	// Unsorted tells that a file was seen to break the promise of [Query.Sorted],
	// and was therefore searched whole.
	Unsorted bool
}
