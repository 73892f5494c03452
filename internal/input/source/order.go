package source

import (
	"context"
	"encoding/binary"
	"errors"
	"iter"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/walk"
)

// An Order is that in which files are searched.
type Order uint8

// The orders. Files that were changed at the same time stay in the order of the walk.
const (
	ByName Order = iota // the operands as they are given, and each directory by name
	NewestFirst
	OldestFirst
	ListsByName // as ByName, but the paths of lists are sorted too
)

// ByTime reports whether the order rests on the times of the files.
func (o Order) ByTime() bool { return o == NewestFirst || o == OldestFirst }

// orderMemory is how much of the sorted paths is in memory. The rest is in a temporary file.
const orderMemory = budget.Paths

var errEnoughPaths = errors.New("no more paths are wanted")

// A reordering walks the roots for the times of their files, and then makes a root of each, in order.
type reordering struct {
	listing *Listing
	given   map[string]bool // the names of the roots before that
	err     error           // which has ended it early

	mu    sync.Mutex
	moved map[int]*Root // those that are not paths, by their new index
}

func newReordering(l *Listing) *reordering {
	r := &reordering{listing: l, given: make(map[string]bool), moved: make(map[int]*Root)}
	for _, root := range l.roots {
		r.given[root.Name] = true
	}
	return r
}

// reorder turns the options of a walk of the roots into those of one that has no roots of its own.
func (r *reordering) reorder(listing walk.Options, host *Host) walk.Options {
	paths := func(ctx context.Context) iter.Seq[string] {
		return func(yield func(string) bool) {
			if err := r.each(ctx, listing, host, yield); !errors.Is(err, errEnoughPaths) {
				r.err = err
			}
		}
	}
	return walk.Options{Flat: true, MoreRoots: paths, OpaqueAt: func(index int) bool { return r.ownRoot(index) != nil }}
}

func (r *reordering) ownRoot(index int) *Root {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.moved[index]
}

func (r *reordering) origin(entry *walk.Entry) (root *Root, named bool) {
	return r.ownRoot(entry.RootIndex), r.given[entry.Path]
}

func (r *reordering) each(ctx context.Context, opts walk.Options, host *Host, yield func(string) bool) error {
	sorted := spool.NewSorter(orderMemory)
	defer sorted.Close()
	err := eachEntry(ctx, r.listing.names(), opts, func(entry *walk.Entry) error {
		changed := time.Now() // for standard input and URLs
		switch {
		case host.Ending.Err() != nil:
			return CutShort(host.Ending)
		case entry.Err != nil:
			host.Trouble(r.listing.NameOf(entry.Path), entry.Err)
			return nil //nolint:nilerr // it has been reported, and the other files are still wanted
		case r.listing.ownRoot(entry.RootIndex) == nil:
			if info, err := entry.Info(); err == nil { // or else the search will say what is wrong
				changed = info.ModTime()
			}
		}
		key := r.keyOf(changed)
		return sorted.Add(key[:], append(binary.AppendUvarint(nil, uint64(entry.RootIndex)), entry.Path...))
	})
	if err != nil {
		return err
	}
	index := 0
	return sorted.Each(func(record spool.Record) error {
		oldIndex, size := binary.Uvarint(record.Value)
		if root := r.listing.ownRoot(int(oldIndex)); root != nil {
			r.mu.Lock()
			r.moved[index] = root
			r.mu.Unlock()
		}
		index++
		if !yield(string(record.Value[size:])) {
			return errEnoughPaths
		}
		return nil
	})
}

// keyOf returns a key that sorts as the files do.
func (r *reordering) keyOf(changed time.Time) spool.TimeKey {
	key := spool.KeyOf(changed)
	if r.listing.opts.Order == NewestFirst {
		for i := range key {
			key[i] = ^key[i]
		}
	}
	return key
}
