package units

import (
	"context"
	"slices"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/search"
)

// A Worker is what one thread needs to decide units.
type Worker struct {
	Log     *logs.Reader
	Filters *filters.Chain

	// Context is that of the present input. It ends a long search within one block.
	Context context.Context

	spec     *Spec
	boundary boundary
	matchers []*search.Matcher // that are given each part of a line
	hits     []int             // room for a matcher's answer
	splitter splitter
}

// NewWorker returns one whose reader must be reset, or adopt a format.
func NewWorker(spec *Spec) *Worker {
	w := &Worker{Context: context.Background(), spec: spec, Log: logs.NewReader(spec.Plan)}
	w.Filters = spec.Filters.NewChain(w.Log, spec.Terminator)
	w.matchers = slices.Clip(w.Filters.Matchers)
	switch {
	case !spec.Records:
		w.boundary = eachLine{}
	case spec.RecordStart == nil:
		w.boundary = atTimestamps{w.Log}
	default:
		matcher := spec.RecordStart.NewMatcher()
		w.boundary = atPattern{matcher}
		w.matchers = append(w.matchers, matcher)
	}
	w.splitter = splitter{terminator: spec.Terminator, records: spec.Records, boundary: w.boundary}
	return w
}

// Reset puts all matchers at the start of a line.
func (w *Worker) Reset(kind search.Input) {
	for _, matcher := range w.matchers {
		matcher.Reset(kind)
	}
	if w.Filters.Prefilter != nil {
		w.Filters.Prefilter.Reset(kind)
	}
}

// SetMaxHits says how many matching lines one scan may report.
func (w *Worker) SetMaxHits(n int) {
	if len(w.hits) != n {
		w.hits = make([]int, n)
	}
}

// Shrink frees the matchers' caches.
func (w *Worker) Shrink() {
	for _, matcher := range w.matchers {
		matcher.Shrink()
	}
}

// Edges returns what finds those of the units in a piece.
func (w *Worker) Edges() selector.Edges { return &w.splitter }

// feed takes a part of a line that does not end it.
func (w *Worker) feed(part []byte) {
	for _, matcher := range w.matchers {
		_, _ = filters.AnyLineMatches(matcher, part) // there is no outcome before the line's end
	}
	w.Log.Feed(part)
}

// SkimPart is for a part of a line of which only the role and the entry are wanted.
func (w *Worker) SkimPart(part []byte) {
	if b, ok := w.boundary.(atPattern); ok {
		_, _ = filters.AnyLineMatches(b.matcher, part) // there is no outcome before the line's end
	}
	w.Log.Feed(part)
}

// Role returns that of such a line, given its rest and what the log says of it. A line that is given up on starts no record.
func (w *Worker) Role(rest []byte, read *logs.Line) record.Role {
	role, _ := w.boundary.next(rest, read)
	return role
}
