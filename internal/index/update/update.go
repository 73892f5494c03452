// Package update makes the records of an index, and drops them.
//
//	walk ─ indexer ─ cutter ─ summarizer ─ store
//
// An indexer compares each file with its old record, and decodes what is new. A cutter cuts that text into
// blocks, and a summarizer works out the filter and the times of each, on any thread.
package update

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// The spacings in the text, unless a test wants others.
const (
	// blockSize is the least size of a block. In a smaller one, more of the n-grams occur only once, and a filter
	// of the same share of the text rules out less.
	blockSize = 1 << 20

	// pointSpacing keeps the states of a gzip file to about a thousandth of its text.
	pointSpacing = 2 << 20
)

// ErrWaiting is the note that another update has the index.
var ErrWaiting = errors.New("waiting for another update of the index")

// Options say what is indexed, and where.
type Options struct {
	Dir   string // of the index
	Paths []string
	Walk  walk.Options // whose Threads must be set

	Decoding decode.Options
	Times    index.TimeOptions

	// Report is told of a file that cannot be read. It also gets ErrWaiting, and an [*index.Error] for
	// an index that is made anew. Several goroutines may call it at once.
	Report func(path string, err error)

	// Progress, if set, counts as the update goes on.
	Progress *Progress

	// BlockSize is for tests. It is zero for the usual size, and otherwise at least that of [decode.HeadSize].
	BlockSize int
}

// Progress counts the work of an update.
type Progress struct {
	Files atomic.Int64 // that have been looked at
	Read  atomic.Int64 // those that had something new
	Text  atomic.Int64 // the bytes of that, decoded
}

// A run is what the threads of an update share.
type run struct {
	*Options
	store       *store.Update
	roots       []string // the paths, as the index has them
	isRoot      map[string]bool
	dir         string // of the index, in the same form
	decoding    index.Decoding
	times       timeReading
	summarizers chan *summarizer // those that are idle
}

// Run brings the index of some paths up to date, and forgets the files below them that are gone. If ctx ends or there is
// an error, the index stays as it was.
func Run(ctx context.Context, opts Options) (store.Totals, error) {
	r := &run{Options: &opts, decoding: index.DecodingOf(&opts.Decoding)}
	if r.Progress == nil {
		r.Progress = new(Progress)
	}
	if r.BlockSize == 0 {
		r.BlockSize = blockSize
	}
	if err := r.times.resolve(&opts.Times); err != nil {
		return store.Totals{}, err
	}
	r.summarizers = make(chan *summarizer, opts.Walk.Threads)
	for range opts.Walk.Threads {
		r.summarizers <- &summarizer{run: r}
	}
	return r.change(ctx, false, func() error {
		var failure error
		r.Walk.Entering = func(dir string) { failure = cmp.Or(failure, r.addDirectory(dir)) }
		err := walk.Run(ctx, r.Paths, r.Walk, io.Discard, func(*walk.Output) walk.Visit { return newIndexer(r).visit })
		return cmp.Or(err, failure)
	})
}

// addDirectory takes the path of one in the walk.
func (r *run) addDirectory(dir string) error {
	root := slices.IndexFunc(r.Paths, func(path string) bool { return isBelow(dir, path) })
	if status, err := fsys.WorkingDir().Status(dir, fsys.Follow); err == nil && root >= 0 { // the walk tells of an error
		return r.store.Add(r.pathOf(dir, root), &store.Record{Key: index.KeyOf(&status), Kind: store.Directory})
	}
	return nil
}

// Drop removes all that an index knows of the files below some paths, which need not exist. Only Dir, Paths and Report count.
func Drop(ctx context.Context, opts Options) (store.Totals, error) {
	if _, err := os.Stat(opts.Dir); errors.Is(err, fs.ErrNotExist) {
		return store.Totals{}, nil
	}
	return (&run{Options: &opts}).change(ctx, true, func() error { return nil })
}

// change replaces the records below the paths with those that add gives. It starts anew if the index turns out to be unusable.
func (r *run) change(ctx context.Context, erase bool, add func() error) (totals store.Totals, err error) {
	if slices.Contains(r.Paths, "") { // it would stand for the working directory
		return totals, errors.New("a path is empty")
	}
	lock, err := store.TakeLock(ctx, r.Dir, func() { r.Report("", ErrWaiting) })
	if err != nil {
		return totals, err
	}
	defer lock.Release()
	r.dir = absolute(r.Dir)
	r.isRoot = make(map[string]bool)
	for _, path := range r.Paths {
		root := absolute(path)
		r.roots = append(r.roots, root)
		r.isRoot[root] = true
	}
	attempt := func() (store.Totals, error) {
		r.store, err = lock.Begin()
		if err != nil {
			return store.Totals{}, err
		}
		defer r.store.Close()
		if err := add(); err != nil {
			return store.Totals{}, err
		}
		return r.store.Commit(store.Scope{Covers: r.covers, Erase: erase})
	}
	totals, err = attempt()
	if !errors.Is(err, store.ErrDamaged) && !errors.Is(err, store.ErrVersion) {
		return totals, err
	}
	if err := lock.Clear(); err != nil {
		return totals, err
	}
	r.Report("", &index.Error{Dir: r.Dir, Cause: err})
	return attempt()
}

// covers reports whether a path of the index is a root, or is below one.
func (r *run) covers(path []byte) bool {
	for ; len(path) > 0; path = path[:max(bytes.LastIndexByte(path, '/'), 0)] {
		if r.isRoot[string(path)] {
			return true
		}
	}
	return r.isRoot["/"]
}

// isBelow is true of the directory itself too.
func isBelow(path, dir string) bool {
	rest, ok := strings.CutPrefix(path, strings.TrimRight(dir, "/"))
	return ok && (rest == "" || rest[0] == '/')
}

// pathOf takes a path in the walk of the root with an index, and returns it as the index has it.
func (r *run) pathOf(path string, root int) string {
	return filepath.Join(r.roots[root], strings.TrimPrefix(path, strings.TrimRight(r.Paths[root], "/")))
}

// absolute returns a path from the root, without links in as much of it as exists.
func absolute(path string) string {
	if dir, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = dir + string(filepath.Separator) + path // Join would take .. for the directory that a link is in
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	path = filepath.Clean(path)
	if parent := filepath.Dir(path); parent != path && filepath.IsAbs(path) {
		return filepath.Join(absolute(parent), filepath.Base(path))
	}
	return path
}

// A fileSystem is what matters of the one that a file is on.
type fileSystem struct {
	device            uint64
	known             bool
	generated, remote bool
}

func fileSystemOf(file *fsys.Status, path string) fileSystem {
	return fileSystem{device: file.Device, known: true, generated: fsys.Generated(path), remote: fsys.Remote(path)}
}
