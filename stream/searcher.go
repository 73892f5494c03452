package stream

import (
	"cmp"
	"context"
	"io"
	"math"
	"sync"
	"sync/atomic"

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

	// Numbers fills in [Line.Number].
	Numbers bool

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

const defaultMaxLineSize = 4 << 30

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
)

// A Sink receives what a search finds. Its functions are called one at a time,
// though not always on the same goroutine. Any may be nil. An error from one
// ends the search, which returns it.
type Sink struct {
	// Line gets the selected lines and their context, in order. Without it
	// the search only counts, and keeps no part of any line.
	Line func(*Line) error

	// Accept gets the first block of a file before it is searched. If it returns
	// false, the search ends with [ErrDeclined], and the file is where it was.
	Accept func(head []byte) bool

	// Progress gets the size of each block that is searched.
	Progress func(bytes int)

	// Idle is called before each read that may have to wait for its input:
	// the time to flush.
	Idle func() error

	// GaveUp gets the number of each line for which the matcher reached a
	// limit. If it could not tell whether the line matches, the line is not
	// selected. Without GaveUp, such a line ends the search with an error.
	GaveUp func(line int64, err *search.LimitError) error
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

// A Searcher searches readers for one pattern. Several goroutines may use it at
// once. It keeps its buffers, so that a search of all of an input allocates nothing.
type Searcher struct {
	pattern *search.Pattern
	opts    Options
	invalid error // what is wrong with them
	sizes   sizes
	helpers chan struct{} // holds a token for each extra thread at work
	streams atomic.Int32  // the number of searches under way whose input is not a file
	found   atomic.Bool   // whether any search has selected a line, under CheckUTF8
	runs    freeList[run]
	crew    freeList[chunkWorker]
}

// sizes are constants, but for tests.
type sizes struct {
	block int // of a read, and of a chunk
	sniff int // how far into the input a NUL makes all of it binary
	held  int // the most of a line and its context that stays in memory
	hits  int // the most matching lines that one scan reports
}

// defaultSizes has a block that fits in the second-level cache beside the
// tables: it is written by the kernel and then read twice.
func defaultSizes() sizes {
	return sizes{block: 256 << 10, sniff: 32 << 10, held: 1 << 20, hits: 1 << 10}
}

// crowd is the number of streams, beside one for each thread, above which each has
// lightSizes: a thousand connections must fit in the memory of a few.
const crowd = 8

func lightSizes() sizes { return sizes{block: 4 << 10, held: 8 << 10, hits: 64} }

// New returns a searcher for pattern. If the query is not valid, each search says so.
func New(pattern *search.Pattern, opts Options) *Searcher {
	opts.MaxLineSize = cmp.Or(max(opts.MaxLineSize, 0), defaultMaxLineSize)
	opts.Before, opts.After = max(opts.Before, 0), max(opts.After, 0)
	if opts.Passthru {
		opts.Before, opts.After = 0, math.MaxInt64
	}
	if opts.Any {
		opts.MaxCount = 1
	}
	if pattern.Terminator() == 0 {
		opts.Binary = BinaryIsText
	}
	s := &Searcher{pattern: pattern, opts: opts, sizes: defaultSizes(), helpers: make(chan struct{}, max(opts.Threads-1, 0))}
	if opts.Query != nil {
		s.invalid = opts.Query.check(pattern.Terminator())
	}
	return s
}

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
	if s.invalid != nil {
		return Result{}, s.invalid
	}
	r := s.runs.get()
	defer s.runs.put(r)
	r.begin(s, sink, input.Changed)
	r.readAll(ctx, &input)
	return r.end()
}

// A freeList is a sync.Pool that the garbage collector does not empty. What it
// holds is dear to rebuild, and no more numerous than the threads that used it.
type freeList[T any] struct {
	mu    sync.Mutex
	items []*T
}

func (l *freeList[T]) get() *T {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.items) == 0 {
		return new(T)
	}
	item := l.items[len(l.items)-1]
	l.items = l.items[:len(l.items)-1]
	return item
}

func (l *freeList[T]) put(item *T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.items = append(l.items, item)
}
