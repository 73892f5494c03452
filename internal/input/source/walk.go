package source

import (
	"cmp"
	"context"
	"io"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/walk"
)

// Reading is what a walk is told of how its files are read.
type Reading struct {
	Threads  int
	Prefetch bool                       // see [walk.Options]
	AccessAt func(rootIndex int) Access // to a stored file
}

// Walk is [walk.Run] for the inputs that have a turn: all but the live ones.
func (l *Listing) Walk(host *Host, how Reading, w io.Writer, newWorker func(*walk.Output) walk.Visit) error {
	opts, roots := l.walkOptions(l.filter), givenRoots(l, l.filter, host)
	reordered := reordering{listing: l, host: host}
	if l.opts.Order.Sorts() {
		opts = walk.Options{Flat: true}
		roots = reordered.roots
	}
	opts.Threads = how.Threads
	opts.Prefetch = how.Prefetch
	if !l.MayWait() && !l.opts.Order.Sorts() {
		return walk.Run(host.Aborted, l.names(), opts, w, newWorker)
	}
	l.table = new(rootTable)
	opts = l.table.feed(opts, queued(roots, l, host, how.AccessAt))
	err := walk.Run(host.Aborted, nil, opts, w, func(out *walk.Output) walk.Visit { return l.table.around(newWorker(out)) })
	return cmp.Or(err, reordered.err)
}

// Origin tells where an entry of [Listing.Walk] comes from: whether the user has named this very
// entry, and unless it is a path, which root it is.
func (l *Listing) Origin(entry *walk.Entry) (root *Root, named bool) {
	switch {
	case !entry.Root:
		return nil, false
	case l.table != nil:
		return l.table.origin(entry)
	}
	return l.ownRoot(entry.RootIndex), true
}

// Each visits the entries of the roots on one thread, each with its root unless it is a path. It leaves the totals alone.
func (l *Listing) Each(ctx context.Context, visit func(*walk.Entry, *Root) error) error {
	return l.each(ctx, &filefilter.Filter{Rules: l.opts.Files}, nil, visit)
}

// each also has the paths of lists, unless host is nil.
func (l *Listing) each(ctx context.Context, filter *filefilter.Filter, host *Host, visit func(*walk.Entry, *Root) error) error {
	var table rootTable
	opts := table.feed(l.walkOptions(filter), givenRoots(l, filter, host))
	return walk.Run(ctx, nil, opts, io.Discard, func(*walk.Output) walk.Visit {
		return table.around(func(_ context.Context, entry *walk.Entry) error { return visit(entry, table.rootOf(entry)) })
	})
}

func (l *Listing) names() []string {
	names := make([]string, len(l.roots))
	for i := range l.roots {
		names[i] = l.roots[i].Name
	}
	return names
}

func (l *Listing) walkOptions(filter *filefilter.Filter) walk.Options {
	return walk.Options{
		Threads:     1,
		Flat:        !l.opts.Recursive,
		FollowLinks: l.opts.Files.FollowLinks,
		Devices:     l.opts.Files.Devices == filefilter.ReadDevices,
		OpaqueAt:    func(index int) bool { return l.ownRoot(index) != nil },
		Filter:      filter,
	}
}

// ownRoot returns the root with an index, unless that is a path.
func (l *Listing) ownRoot(index int) *Root {
	if !l.roots[index].isPath() {
		return &l.roots[index]
	}
	return nil
}
