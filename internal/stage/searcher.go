package stage

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/internal/sys/freelist"
	"github.com/sgrep/sgrep/search"
)

// What a report needs of the stages.
type (
	// A Sink receives what a search finds.
	Sink = delivery.Sink

	// A Branch does the work of a sink on another thread.
	Branch = delivery.Branch
)

// Some errors that end a search.
var (
	ErrTruncated   = blocks.ErrTruncated
	ErrLineTooLong = blocks.ErrLineTooLong
	ErrDeclined    = errors.New("the file was declined")
)

// An Input is a reader, and what else a search may be told of it.
type Input struct {
	io.Reader
	Name     string
	Named    bool // whether the user has asked for this very input
	Changed  time.Time
	From, To int64
	Alone    bool

	// Ranges, if set, knows which parts of a file can be left out. There is no context across a gap.
	Ranges ranges.Finder

	// Outline, if set, is what an index knows of a file. Its gaps are left out, with the result of a search of all. The
	// file is then not cut in any other way. Of a stream, only all but the start can be left out.
	Outline *ranges.Outline

	// Overlap, if set, lets a stream be searched on several threads.
	Overlap Overlap

	// Earlier, if set, opens the text before that of a stream. Only a header there counts.
	Earlier func() (io.ReadCloser, error)
}

// A Result sums up a search, or as much of it as was done before an error.
type Result struct {
	Selected     int64
	Hidden       bool
	End          int64
	Bytes, Lines int64
	Binary       bool
	BinaryAt     int64
	Skipped      bool // whether the search has ended as the input is binary
	NotUTF8      bool
	Unsorted     bool
}

// A Searcher searches readers for one pattern. Several goroutines may use it at
// once. It keeps its buffers, so that a search of all of an input allocates nothing.
type Searcher struct {
	spec    spec
	invalid error // what is wrong with the options
	sizes   sizes

	inspector blocks.Inspector
	threads   blocks.Threads
	streams   atomic.Int32 // the number of searches under way whose input is not a file
	seen      *logs.Seen   // in all inputs

	readings     freelist.List[reading]
	workers      freelist.List[chunkWorker]
	streamChunks streamChunks
}

// New returns a searcher for pattern. If the query is not valid, each search says so.
func New(pattern *search.Pattern, opts Options) *Searcher {
	s := &Searcher{sizes: defaultSizes(opts.NULs), threads: blocks.NewThreads(opts.Threads - 1)}
	s.invalid = s.spec.resolve(pattern, opts)
	s.seen = logs.NewSeen(&s.spec.plan)
	s.inspector.Terminator = pattern.Terminator()
	s.inspector.NULIsText = s.spec.Binary == BinaryIsText
	s.inspector.KeepsNULs = opts.NULs == IfSent
	s.inspector.CheckUTF8.Store(opts.CheckUTF8)
	return s
}

// Err returns what is wrong with the query, as each search would.
func (s *Searcher) Err() error { return s.invalid }

// Required returns the strings that a unit must hold to be selected.
func (s *Searcher) Required() required.Query { return s.spec.units.Filters.Required() }

// Limited reports whether some number of selected units ends a search.
func (s *Searcher) Limited() bool { return s.spec.MaxCount > 0 }

// Plan returns how the entries of logs are read.
func (s *Searcher) Plan() *logs.Plan { return &s.spec.plan }

// UnseenFields returns the fields of [Query.Where] that no line has had so far, if any was tested.
func (s *Searcher) UnseenFields() []string { return s.seen.Unseen() }

// Search reads input to its end, or as far as the options need.
func (s *Searcher) Search(ctx context.Context, input io.Reader, sink Sink) (Result, error) {
	return s.SearchInput(ctx, Input{Reader: input}, sink)
}

// SearchInput is [Searcher.Search] for a reader of which more is known, or a part wanted.
func (s *Searcher) SearchInput(ctx context.Context, input Input, sink Sink) (Result, error) {
	if s.invalid != nil {
		return Result{}, s.invalid
	}
	slot := s.readings.Get(func() *reading { return newReading(s) })
	defer s.readings.Put(slot)
	return slot.Item.search(ctx, &input, &sink)
}
