// Package walk visits the files of directory trees on several threads, and puts
// what the visits write into the order of the walk: roots as given, and the
// entries of a directory in the byte order of their names.
//
// One goroutine goes through the directories and feeds a bounded pool of workers.
// Those that have nothing to visit read directories ahead of it, if the options allow.
// The worker whose turn it is writes directly. The others buffer their output, in a
// fixed amount of memory, and wait when that is used up: a slow reader slows the
// workers and grows no buffer.
package walk

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"iter"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// Options say what is visited. The zero value visits every regular file, on all cores.
type Options struct {
	// Threads is the most visits that run at a time. Zero means one for each
	// usable core. A low limit on open files may allow fewer.
	Threads int

	// Flat visits a root that is a directory like any other, and not what is in it.
	Flat bool

	// FollowLinks follows the symbolic links met on the walk. Otherwise they
	// are skipped. A root is always followed.
	FollowLinks bool

	// Devices visits the devices, FIFOs and sockets met on the walk.
	// Otherwise they are skipped. A root is always visited.
	Devices bool

	// Prefetch tells that the visits read the files. When those are not in the system's
	// cache, it is asked to read them ahead of their turn. Only Linux does that.
	Prefetch bool

	// Filter, if set, picks among the roots, and gives the filters for what is in them.
	Filter Filter

	// Entering, if set, is called with the path of each directory before it is listed.
	// One goroutine then lists them all, in order.
	Entering func(dir string)

	// MoreRoots, if set, yields the roots that come after those given, while the walk is under
	// way. It may wait for each, until its context ends.
	MoreRoots func(ctx context.Context) iter.Seq[string]

	// Opaque, if set, picks the roots that are not paths, such as "-". They
	// are visited in their turn and never looked up.
	Opaque func(root string) bool

	// OpaqueAt is like Opaque, but gets the root's [Entry.RootIndex], so that it may have any name.
	OpaqueAt func(rootIndex int) bool
}

// allowLookahead reports whether directories may be read out of their order.
func (o *Options) allowLookahead() bool {
	return o.Entering == nil && (o.Filter == nil || fsys.TakesAnyOrder(o.Filter))
}

// ErrLoop is the error of a directory that is its own ancestor.
var ErrLoop = errors.New("recursive directory loop")

// An Entry is a file to visit. It is valid only during the visit.
type Entry struct {
	Path  string      // the root, then the names below it
	Index int64       // the number of entries before it in the walk
	Root  bool        // whether it is a root itself
	Type  fs.FileMode // the type bits: 0 for a regular file, fs.ModeIrregular for an opaque root

	// RootIndex is the number of roots before its own, with those of [Options.MoreRoots].
	RootIndex int

	// Err, if set, is why the walk could not look at or into this entry.
	// The walk goes on with the next.
	Err error

	placed      // points to at
	at          fsys.Place
	maybeStream bool // whether it looks like a regular file but may be a stream, as in /proc
	file        fsys.File
}

// placed gives the embedded type a name that is not exported.
type placed = fsys.Placed

// reset makes e another file of its directory. It sets each field that a visit may have changed.
func (e *Entry) reset(path, name string, kind fs.FileMode, index int64, rootIndex int) {
	e.Path = path
	e.Index = index
	e.Root = false
	e.Type = kind
	e.RootIndex = rootIndex
	e.Err = nil
	e.placed = fsys.At(&e.at)
	e.at.Name = name
	e.maybeStream = false
}

// Open opens the entry for reading, or returns its Err. A regular file also has
// ReadAt and Seek. It must be closed before the entry is opened again, and
// before the visit ends.
func (e *Entry) Open() (fs.File, error) {
	if e.Err != nil {
		return nil, e.Err
	}
	if !e.Type.IsRegular() || e.maybeStream {
		file, err := e.at.Dir.OpenSpecial(e.at.Name, e.at.Links)
		if err != nil {
			return nil, err
		}
		return file, nil
	}
	if err := e.at.Dir.Open(&e.file, e.at.Name, e.at.Links); err != nil {
		return nil, err
	}
	return &e.file, nil
}

// Info describes the entry, or returns its Err. That takes a system call.
func (e *Entry) Info() (fs.FileInfo, error) {
	if e.Err != nil {
		return nil, e.Err
	}
	return e.at.Dir.Stat(e.at.Name, e.at.Links)
}

// A Visit handles one entry. An error ends the whole walk at once. To end it
// only after the output so far, return the error from [Output.InTurn].
type Visit func(ctx context.Context, entry *Entry) error

// Run walks the roots and returns when all visits have ended, with the first error
// from a visit or from w. It calls newWorker once for each thread that it
// starts, with the Output that this thread's visits write to.
func Run(ctx context.Context, roots []string, opts Options, w io.Writer, newWorker func(*Output) Visit) error {
	limits := newLimits(opts.Threads)
	opts.Threads = limits.threads
	newReader := func() *reader { return &reader{opts: &opts, filters: opts.allowLookahead(), helpers: limits.helpers()} }
	workers, stopped := errgroup.WithContext(ctx)
	order := newSequencer(w)
	pool := newPool(limits)
	work := func() error { return work(stopped, pool, newReader(), order, newWorker) }
	pool.start = func() { workers.Go(work) }
	defer pool.release()
	defer context.AfterFunc(stopped, func() {
		order.stop(context.Cause(stopped))
		pool.stop()
	})()

	prefetcher := prefetcher{diskReads: fsys.DiskReads}
	defer prefetcher.stop()
	walker := walker{opts: &opts, maxOpen: limits.ancestors, pool: pool, reader: newReader(), submit: func(b batch) bool {
		if !order.admit(&b) {
			return false
		}
		if opts.Prefetch && limits.plenty {
			prefetcher.offer(&b)
		}
		// A single file is searched on this goroutine, which saves starting a thread.
		alone := len(roots) == 1 && opts.MoreRoots == nil && b.dir.parent == nil && b.index == 0
		return pool.submit(b, !alone)
	}}
	walker.walk(slices.Values(roots))
	if opts.MoreRoots != nil && !walker.stopped {
		walker.walk(opts.MoreRoots(stopped))
	}
	var err error
	if unattended := pool.close(); unattended {
		err = work()
	}
	return cmp.Or(err, workers.Wait(), context.Cause(ctx))
}
