package pipeline

import (
	"context"
	"errors"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/output"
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
)

// orderMemory is how much of the sorted paths is in memory. The rest is in a temporary file.
const orderMemory = 8 << 20

var errEnoughPaths = errors.New("no more paths are wanted")

// A fileSorter walks the operands for the times of their files, and then gives their paths in order.
type fileSorter struct {
	order    Order
	operands *operands
	life     *lifetime
	console  *output.Shared
}

// reorder turns the options of a walk of the operands into those of one that has no roots of its own.
func (s *fileSorter) reorder(opts walk.Options) walk.Options {
	listing := opts
	listing.Threads = 1
	listing.Prefetch = false
	opts.Flat = true
	opts.Filter = nil
	opts.MoreRoots = func(ctx context.Context) iter.Seq[string] {
		return func(yield func(string) bool) {
			if err := s.each(ctx, listing, yield); err != nil && !errors.Is(err, errEnoughPaths) && ctx.Err() == nil {
				s.life.abort(err)
			}
		}
	}
	return opts
}

func (s *fileSorter) each(ctx context.Context, listing walk.Options, yield func(string) bool) error {
	sorted := spool.NewSorter(orderMemory)
	defer sorted.Close()
	err := list(ctx, s.operands.roots, listing, func(entry *walk.Entry) error {
		changed := time.Now() // for standard input and URLs
		switch info, err := entry.Info(); {
		case s.life.ending.Err() != nil:
			return s.life.cutShort()
		case entry.Err != nil:
			s.console.Report(output.Message{Input: s.operands.nameOf(entry.Path), Err: entry.Err, Failure: !errors.Is(entry.Err, walk.ErrLoop)})
			return nil //nolint:nilerr // it has been reported, and the other files are still wanted
		case err == nil: // or else the search will say what is wrong
			changed = info.ModTime()
		}
		key := s.keyOf(changed)
		return sorted.Add(key[:], []byte(entry.Path))
	})
	if err != nil {
		return err
	}
	return sorted.Each(func(r spool.Record) error {
		if !yield(string(r.Value)) {
			return errEnoughPaths
		}
		return nil
	})
}

// keyOf returns a key that sorts as the files do.
func (s *fileSorter) keyOf(changed time.Time) spool.TimeKey {
	key := spool.KeyOf(changed)
	if s.order == NewestFirst {
		for i := range key {
			key[i] = ^key[i]
		}
	}
	return key
}
