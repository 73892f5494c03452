package source

import (
	"context"
	"iter"
	"sync"

	"github.com/sgrep/sgrep/internal/input/filefilter"
)

// maxLookups is how many names the store is asked about at a time.
const maxLookups = 32

// givenRoots returns the roots in the order in which they were given, with its files in place of each name in the
// store. It has the paths of lists unless host is nil.
func givenRoots(l *Listing, filter *filefilter.Filter, host *Host) rootSeq {
	return func(ctx context.Context) iter.Seq[Root] {
		return func(yield func(Root) bool) {
			wanted, cancel := context.WithCancel(ctx)
			q := &lookups{opts: l.opts, filter: filter, yield: yield, wanted: wanted, asking: wanted}
			defer q.running.Wait()
			defer cancel()
			if host != nil {
				var release func()
				q.asking, release = untilEither(wanted, host.Ending)
				defer release()
			}
			for _, root := range l.roots {
				if !q.add(root) {
					return
				}
			}
			if q.flush() && host != nil && len(l.lists) > 0 {
				q.addListed(ctx, l, host)
			}
		}
	}
}

// untilEither returns a context that ends with the first of two, for the same cause.
func untilEither(ctx, other context.Context) (_ context.Context, release func()) {
	either, cancel := context.WithCancelCause(ctx)
	unwatch := context.AfterFunc(other, func() { cancel(context.Cause(other)) })
	return either, func() {
		unwatch()
		cancel(nil)
	}
}

// lookups passes roots on in their order, while the store is asked about the next ones.
type lookups struct {
	opts   *Options
	filter *filefilter.Filter
	yield  func(Root) bool

	wanted context.Context // ends when no more roots are
	asking context.Context // also ends with the run

	pending []lookup
	running sync.WaitGroup
	listed  bool // whether the roots come from lists by now
	stopped bool
}

// A lookup is a root that waits for those before it.
type lookup struct {
	root  Root
	files <-chan []StoredFile // if it is in the store
}

func (q *lookups) addListed(ctx context.Context, l *Listing, host *Host) {
	q.listed = true
	paths := listedPaths(ctx, l, host, q.flush)
	if l.opts.Order == ListsByName {
		paths = sortedByName(paths, l.lists[0].Name, host)
	}
	for path := range paths {
		inStore := l.lists[0].URLs && l.opts.Store.Has(path) && !exists(path)
		if !q.add(Root{Name: path, inStore: inStore}) {
			return
		}
	}
	q.flush()
}

// add reports whether more roots are wanted.
func (q *lookups) add(root Root) bool {
	switch {
	case root.inStore:
		q.pending = append(q.pending, lookup{files: q.ask(root.Name)})
	case len(q.pending) > 0:
		q.pending = append(q.pending, lookup{root: root})
	default:
		q.pass(root)
	}
	if len(q.pending) == maxLookups {
		q.passFirst()
	}
	return !q.stopped
}

// ask lists a name in the store. The next files are asked for as soon as the ones before are taken.
func (q *lookups) ask(name string) <-chan []StoredFile {
	what := Lookup{Name: name, Filter: q.filter, Recursive: q.opts.Recursive, Listed: q.listed}
	files := make(chan []StoredFile)
	q.running.Go(func() {
		defer close(files)
		for some := range q.opts.Store.List(q.asking, what) {
			select {
			case files <- some:
			case <-q.wanted.Done():
				return
			}
		}
	})
	return files
}

// flush passes on all that is pending, and reports whether more roots are wanted.
func (q *lookups) flush() bool {
	for len(q.pending) > 0 && !q.stopped {
		q.passFirst()
	}
	return !q.stopped
}

func (q *lookups) passFirst() {
	first := q.pending[0]
	q.pending = q.pending[1:]
	if first.files == nil {
		q.pass(first.root)
		return
	}
	for some := range first.files {
		for i := range some {
			q.pass(storedRoot(&some[i]))
		}
		if q.stopped {
			return
		}
	}
}

func (q *lookups) pass(root Root) { q.stopped = q.stopped || !q.yield(root) }
