package source

import (
	"context"
	"errors"
	"iter"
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
	host    *Host
	err     error // which has ended it early
}

// roots is a [rootSeq].
func (r *reordering) roots(ctx context.Context) iter.Seq[Root] {
	return func(yield func(Root) bool) {
		if err := r.each(ctx, yield); !errors.Is(err, errEnoughPaths) {
			r.err = err
		}
	}
}

func (r *reordering) each(ctx context.Context, yield func(Root) bool) error {
	sorted := spool.NewSorter(orderMemory)
	defer sorted.Close()
	var packer rootPacker
	err := r.listing.each(ctx, r.listing.filter, r.host, func(entry *walk.Entry, root *Root) error {
		switch {
		case r.host.Ending.Err() != nil:
			return CutShort(r.host.Ending)
		case entry.Err != nil:
			r.host.Trouble(r.listing.NameOf(entry.Path), entry.Err)
			return nil //nolint:nilerr // it has been reported, and the other files are still wanted
		}
		changed := time.Now() // for standard input and URLs, and where the search will say what is wrong
		if info, err := Describe(entry, root); err == nil {
			changed = info.ModTime()
		}
		key := r.keyOf(changed)
		return sorted.Add(key[:], packer.pack(entry, root))
	})
	if err != nil {
		return err
	}
	return sorted.Each(func(record spool.Record) error {
		if !yield(packer.unpack(record.Value)) {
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
