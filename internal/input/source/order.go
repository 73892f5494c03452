package source

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/walk"
)

// An Order is that in which files are searched.
type Order uint8

// The orders. Files that have the same time stay in the order of the walk.
const (
	ByName Order = iota // the operands as they are given, and each directory by name
	NewestFirst
	OldestFirst
	ListsByName   // as ByName, but the paths of lists are sorted too
	LastPathFirst // by the parts of the whole paths, whatever the order of the operands
	LatestReadFirst
	EarliestReadFirst
	LatestMadeFirst
	EarliestMadeFirst
)

// Sorts reports whether all files must be known before the first is searched.
func (o Order) Sorts() bool { return o != ByName && o != ListsByName }

func (o Order) descends() bool {
	return o == NewestFirst || o == LastPathFirst || o == LatestReadFirst || o == LatestMadeFirst
}

// orderMemory is how much of the sorted paths is in memory. The rest is in a temporary file.
const orderMemory = budget.Paths

var errEnoughPaths = errors.New("no more paths are wanted")

// A reordering walks the roots for the times or paths of their files, and then makes a root of each, in order.
type reordering struct {
	listing *Listing
	host    *Host
	err     error // which has ended it early

	started time.Time
	warned  bool // whether a file has lacked its time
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
	r.started = time.Now()
	var packer rootPacker
	err := r.listing.each(ctx, r.listing.filter, r.host, func(entry *walk.Entry, root *Root) error {
		switch {
		case r.host.Ending.Err() != nil:
			return CutShort(r.host.Ending)
		case entry.Err != nil:
			r.host.Trouble(r.listing.NameOf(entry.Path), entry.Err)
			return nil //nolint:nilerr // it has been reported, and the other files are still wanted
		}
		return sorted.Add(r.keyOf(entry, root), packer.pack(entry, root))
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

// keyOf returns a key that sorts as the files do. No key is the start of another.
func (r *reordering) keyOf(entry *walk.Entry, root *Root) (key []byte) {
	order := r.listing.opts.Order
	if order == LastPathFirst {
		key = pathKey(r.listing.NameOf(entry.Path))
	} else {
		timeKey := spool.KeyOf(r.timeOf(entry, root))
		key = timeKey[:]
	}
	if order.descends() {
		for i := range key {
			key[i] = ^key[i]
		}
	}
	return key
}

// pathKey has a rank and a NUL around each part. The root comes first, and then ., .. and any name.
func pathKey(path string) (key []byte) {
	for i, part := range strings.Split(path, "/") {
		rank := slices.Index([]string{"", ".", ".."}, part)
		switch {
		case rank < 0:
			key = append(append(append(key, 4), part...), 0)
		case i == 0 || part == "..":
			key = append(key, byte(1+rank), 0)
		}
	}
	return append(key, 0)
}

// timeOf returns the start of the run for standard input and URLs, and where the search will say what is wrong.
func (r *reordering) timeOf(entry *walk.Entry, root *Root) time.Time {
	order := r.listing.opts.Order
	if order == NewestFirst || order == OldestFirst || root != nil { // an object of a store has only one time
		if info, err := Describe(entry, root); err == nil {
			return info.ModTime()
		}
		return r.started
	}
	times, err := fsys.TimesOf(entry)
	wanted := times.Created
	if order == LatestReadFirst || order == EarliestReadFirst {
		wanted = times.Accessed
	}
	if err == nil && wanted.IsZero() && !r.warned {
		r.warned = true
		r.host.Notice(r.listing.NameOf(entry.Path), "its file system does not keep the time to sort by, so such files count as the newest")
	}
	return cmp.Or(wanted, r.started)
}
