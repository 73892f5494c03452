package source

import (
	"context"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"sync"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/walk"
)

// Options say how sources are listed and opened.
type Options struct {
	Files      *filefilter.Rules
	Recursive  bool
	Order      Order
	Follow     Follow
	Dialer     network.Dialer
	Decoding   decode.Options
	Terminator byte
}

// A Root has a turn in the order of the output: a path, or one input that is opened in its own way.
type Root struct {
	Name string

	// Open is nil for a path. Otherwise it fills in the input, which is closed afterwards if it is
	// live. It leaves the reader nil if there is nothing to search. It may wait until ctx ends.
	Open func(ctx context.Context, in *input.Input) error

	// Size, if set, tells how large that input is.
	Size func() (size int64, known bool)

	// Shared, if set, is its file, which other processes go on reading from where it is left.
	Shared *os.File
}

// A Listing is the inputs of one run.
type Listing struct {
	opts   *Options
	filter *filefilter.Filter

	roots    []Root
	lists    []List
	live     []func(*Host)
	listenAt []string
	followed []string
	endless  bool // whether any input that is no root may come

	reordered *reordering // nil if the roots keep their order
}

// NewListing lists the sources. The filter picks among the files that are searched.
func NewListing(sources []Source, opts *Options, filter *filefilter.Filter) *Listing {
	l := &Listing{opts: opts, filter: filter, roots: make([]Root, 0, len(sources))}
	for _, s := range sources {
		s.AddTo(l)
	}
	if opts.Order.ByTime() {
		l.reordered = newReordering(l)
	}
	return l
}

// addLive adds a task that searches inputs beside the walk, for as long as they come.
func (l *Listing) addLive(task func(*Host)) {
	l.live = append(l.live, task)
	l.endless = true
}

// StartLive starts on all inputs that run beside the walk. wait returns when they have ended.
func (l *Listing) StartLive(host *Host) (wait func()) {
	var running sync.WaitGroup
	for _, task := range l.live {
		running.Go(func() { task(host) })
	}
	if len(l.followed) > 0 {
		running.Go(func() { followAll(l, host) })
	} else {
		host.CaughtUp()
	}
	return running.Wait
}

// Walk is [walk.Run] for the inputs that have a turn: all but the live ones.
func (l *Listing) Walk(host *Host, threads int, prefetch bool, w io.Writer, newWorker func(*walk.Output) walk.Visit) error {
	opts := l.walkOptions(l.filter)
	if len(l.lists) > 0 {
		opts.MoreRoots = func(ctx context.Context) iter.Seq[string] { return listedPaths(ctx, l, host) }
	}
	if len(l.lists) > 0 && l.opts.Order == ListsByName {
		opts.MoreRoots = func(ctx context.Context) iter.Seq[string] {
			return sortedByName(listedPaths(ctx, l, host), l.lists[0].Name, host)
		}
	}
	names := l.names()
	if l.reordered != nil {
		opts = l.reordered.reorder(opts, host)
		names = nil
	}
	opts.Threads = threads
	opts.Prefetch = prefetch
	err := walk.Run(host.Aborted, names, opts, w, newWorker)
	if err == nil && l.reordered != nil {
		err = l.reordered.err
	}
	return err
}

// Each visits the entries of the roots on one thread, and leaves the totals alone.
func (l *Listing) Each(ctx context.Context, visit func(*walk.Entry) error) error {
	return eachEntry(ctx, l.names(), l.walkOptions(&filefilter.Filter{Rules: l.opts.Files}), visit)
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

func eachEntry(ctx context.Context, roots []string, opts walk.Options, visit func(*walk.Entry) error) error {
	return walk.Run(ctx, roots, opts, io.Discard, func(*walk.Output) walk.Visit {
		return func(_ context.Context, entry *walk.Entry) error { return visit(entry) }
	})
}

// ownRoot returns the root with an index, unless that is a path.
func (l *Listing) ownRoot(index int) *Root {
	if index < len(l.roots) && l.roots[index].Open != nil {
		return &l.roots[index]
	}
	return nil
}

// Origin tells where an entry of [Listing.Walk] comes from: whether the user has named this very
// entry, and unless it is a path, which root it is.
func (l *Listing) Origin(entry *walk.Entry) (root *Root, named bool) {
	switch {
	case !entry.Root:
		return nil, false
	case l.reordered != nil:
		return l.reordered.origin(entry)
	}
	return l.ownRoot(entry.RootIndex), true
}

// NameOf returns what a path of the walk is called in the output.
func (l *Listing) NameOf(path string) string {
	if l.opts.Files.ImplicitDot {
		return strings.TrimPrefix(path, "./")
	}
	return path
}

// MayWait reports whether the walk may have to wait for the name of its next file.
func (l *Listing) MayWait() bool { return len(l.lists) > 0 }

// Size returns the size of all inputs, or 0 unless it is known of each.
func (l *Listing) Size() (total int64) {
	if l.endless || len(l.followed)+len(l.lists) > 0 {
		return 0
	}
	for _, root := range l.roots {
		size, known := int64(0), false
		switch {
		case root.Open == nil:
			size, known = regularSize(os.Stat(root.Name))
		case root.Size != nil:
			size, known = root.Size()
		}
		if !known {
			return 0
		}
		total += size
	}
	return total
}

func regularSize(info fs.FileInfo, err error) (size int64, known bool) {
	if err != nil {
		return 0, false
	}
	return info.Size(), info.Mode().IsRegular()
}
