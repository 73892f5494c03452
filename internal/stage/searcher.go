package stage

import (
	"context"
	"io"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/sys/freelist"
	"github.com/sgrep/sgrep/search"
)

// A Searcher searches readers for one pattern. Several goroutines may use it at
// once. It keeps its buffers, so that a search of all of an input allocates nothing.
type Searcher struct {
	spec    spec
	invalid error // what is wrong with the options
	sizes   sizes
	threads threadPool
	streams atomic.Int32 // the number of searches under way whose input is not a file
	found   atomic.Bool  // whether any search has selected a line, under CheckUTF8
	runs    freelist.List[run]
	workers freelist.List[chunkWorker]
}

// A spec is what is searched for. All stages of all searches share it, and none changes it.
type spec struct {
	Options
	pattern    *search.Pattern
	terminator byte
	query      Query      // the zero Query if there is none
	where      *wherePlan // nil if that has no conditions
}

// New returns a searcher for pattern. If the query is not valid, each search says so.
func New(pattern *search.Pattern, opts Options) *Searcher {
	terminator := pattern.Terminator()
	s := &Searcher{
		spec:    spec{Options: opts.resolved(terminator), pattern: pattern, terminator: terminator},
		sizes:   defaultSizes(),
		threads: newThreadPool(opts.Threads - 1),
	}
	if opts.Query != nil {
		s.spec.query = *opts.Query
		s.invalid = opts.Query.check(terminator)
	}
	if s.invalid == nil && len(s.spec.query.Where) > 0 {
		s.spec.where, s.invalid = planWhere(s.spec.query.Where, pattern)
	}
	return s
}

// Err returns what is wrong with the query, as each search would.
func (s *Searcher) Err() error { return s.invalid }

// UnseenFields returns the fields of [Query.Where] that no line has had so far, of those that
// the patterns have selected. If they have selected none, it returns none.
func (s *Searcher) UnseenFields() []string {
	if s.spec.where == nil {
		return nil
	}
	return s.spec.where.unseen()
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
	slot := s.runs.Get(func() *run { return newRun(s) })
	defer s.runs.Put(slot)
	r := slot.Item
	r.begin(sink)
	return r.end(r.reader.read(ctx, &input))
}
