package source

import (
	"context"
	"errors"
	"io/fs"
	"iter"
	"os"
	"sync"
	"syscall"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/walk"
)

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

	found   bool        // whether it comes from a directory, so that the user has not named it
	inStore bool        // whether the store must still tell which files the name stands for
	stored  *StoredFile // if it is one of those
	content Content     // of that, once it is queued
	wanted  func() bool // nil if it is for certain
}

// Wanted reports whether the filter keeps a root, where that depends on its content. It does for nil.
func (r *Root) Wanted() bool { return r == nil || r.wanted == nil || r.wanted() }

func storedRoot(file *StoredFile) Root { return Root{Name: file.Name, found: file.Found, stored: file} }

func (r *Root) isPath() bool { return r.Open == nil && r.stored == nil }

// Describe is [walk.Entry.Info] for an entry that comes from a root of its own, or from nil.
func Describe(entry *walk.Entry, root *Root) (fs.FileInfo, error) {
	switch {
	case root == nil || entry.Err != nil:
		return entry.Info()
	case root.stored != nil && root.stored.Err == nil:
		return storedInfo{root.stored}, nil
	}
	return nil, errors.ErrUnsupported
}

// A rootSeq yields the roots of a walk, until ctx ends.
type rootSeq func(ctx context.Context) iter.Seq[Root]

// A rootTable gives a walk its roots one by one. It keeps each that is more than a named path until it has been visited.
type rootTable struct {
	mu   sync.Mutex
	kept map[int]*Root // by their index
}

// feed returns the options of a walk that has only the given roots.
func (t *rootTable) feed(opts walk.Options, roots rootSeq) walk.Options {
	t.kept = make(map[int]*Root)
	var isPath bool // whether the latest root is, which is the one that the walker asks about
	opts.OpaqueAt = func(int) bool { return !isPath }
	opts.MoreRoots = func(ctx context.Context) iter.Seq[string] {
		return func(yield func(string) bool) {
			index := 0
			for root := range roots(ctx) {
				isPath = root.isPath()
				if !isPath || root.found {
					t.keep(index, root)
				}
				index++
				if !yield(root.Name) {
					return
				}
			}
		}
	}
	return opts
}

func (t *rootTable) keep(index int, root Root) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.kept[index] = &root
}

// rootOf returns the root that an entry is, if that has been kept.
func (t *rootTable) rootOf(entry *walk.Entry) *Root {
	if !entry.Root {
		return nil
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.kept[entry.RootIndex]
}

// origin is [Listing.Origin].
func (t *rootTable) origin(entry *walk.Entry) (_ *Root, named bool) {
	switch root := t.rootOf(entry); {
	case root == nil:
		return nil, entry.Root
	case root.isPath():
		return nil, !root.found
	default:
		return root, !root.found
	}
}

// around returns a visit that sees a stored file as a regular one, and after which its root is let go of.
func (t *rootTable) around(visit walk.Visit) walk.Visit {
	return func(ctx context.Context, entry *walk.Entry) error {
		root := t.rootOf(entry)
		if root == nil {
			return visit(ctx, entry)
		}
		defer t.drop(entry.RootIndex, root)
		switch {
		case root.stored == nil:
		case errors.Is(root.stored.Err, syscall.EISDIR):
			entry.Type = fs.ModeDir
		default:
			entry.Type = 0
			entry.Err = root.stored.Err
		}
		return visit(ctx, entry)
	}
}

func (t *rootTable) drop(index int, root *Root) {
	if root.content != nil {
		root.content.Close()
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.kept, index)
}
