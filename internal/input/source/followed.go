package source

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/follow"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// A Follow says whether files are searched as they grow.
type Follow uint8

// The ways to follow.
const (
	FollowNothing Follow = iota
	FollowAll
	FollowNew // pass over the lines that are there at the start
)

// Follows reports whether a path is followed: a file, a tree, or a name that is not
// there yet. Pipes are live already, and a file of /proc does not grow.
func (o *Options) Follows(path string) bool {
	if o.Follow == FollowNothing {
		return false
	}
	info, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist) || err == nil && (info.Mode().IsRegular() && !fsys.Generated(path) || info.IsDir() && o.Recursive)
}

// followAll has one follower for all paths, since a file may move from one name to another.
func followAll(l *Listing, host *Host) {
	lister := &followedLister{listing: l, host: host, reported: make(map[string]bool)}
	follower := follow.Follower{
		List:       lister.list,
		OnlyNew:    l.opts.Follow == FollowNew,
		StartAt:    host.StartAt,
		CaughtUp:   host.CaughtUp,
		Decoding:   l.opts.Decoding,
		Terminator: l.opts.Terminator,
		Reporter:   host.Reporter,
		Handle: func(in input.Input, name follow.Name) (binary bool) {
			in.Name = l.NameOf(name.Path)
			in.Path = name.Path
			in.Operand = name.Given
			return host.Search(&in)
		},
	}
	follower.Run(host.Ending)
}

// A followedLister walks the followed paths again and again, with the same rules as for one search.
type followedLister struct {
	listing  *Listing
	host     *Host
	reported map[string]bool // the paths that had an error
	again    bool            // whether it has done so before
}

// list is not cut short when the run ends: a file that is never listed is never missed. Only at
// the start is it an error that a link leads nowhere. Later, its file is being rotated or removed.
func (f *followedLister) list(watch func(dir string)) (names []follow.Name) {
	l := f.listing
	opts := l.walkOptions(&filefilter.Filter{Rules: l.opts.Files})
	opts.OpaqueAt = nil
	opts.Devices = false
	opts.Entering = watch
	_ = eachEntry(f.host.Aborted, l.followed, opts, func(entry *walk.Entry) error {
		switch {
		case entry.Err == nil, errors.Is(entry.Err, fs.ErrNotExist) && (entry.Type != fs.ModeSymlink || f.again):
			names = append(names, follow.Name{Path: entry.Path, Given: entry.Root})
		case !errors.Is(entry.Err, walk.ErrLoop) && !f.reported[entry.Path]:
			f.reported[entry.Path] = true
			f.host.Trouble(l.NameOf(entry.Path), entry.Err)
		}
		return nil
	})
	f.again = true
	return names
}

func eachEntry(ctx context.Context, roots []string, opts walk.Options, visit func(*walk.Entry) error) error {
	return walk.Run(ctx, roots, opts, io.Discard, func(*walk.Output) walk.Visit {
		return func(_ context.Context, entry *walk.Entry) error { return visit(entry) }
	})
}
