package cli

import (
	"errors"
	"io/fs"
	"os"

	source "github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/follow"
	"github.com/sgrep/sgrep/stream"
	"github.com/sgrep/sgrep/walk"
)

// followable reports whether --follow takes an operand: a file, a tree, or a name
// that is not there yet. Pipes and URLs are live already.
func (c *config) followable(operand string) bool {
	if c.walk.Opaque(operand) {
		return false
	}
	info, err := os.Stat(operand)
	return errors.Is(err, fs.ErrNotExist) || err == nil && (info.Mode().IsRegular() || info.IsDir() && !c.walk.Flat)
}

func (j *job) follow() {
	complained := make(map[string]bool)
	follower := follow.Follower{
		List:       func(watch func(string)) []follow.Name { return j.listFollowed(watch, complained) },
		OnlyNew:    j.live.follow == followNew,
		Decoding:   j.decoding,
		Terminator: j.format.Terminator,
		Reporter:   j,
		Handle: func(input source.Input, name follow.Name) (binary bool) {
			input.Name = j.nameOf(name.Path)
			result := j.searchLive(input, j.named(name.Given))
			return result.Hidden || result.Binary && j.binary == stream.SkipBinary && result.End == 0
		},
	}
	follower.Run(j.ending)
}

// listFollowed walks the followed operands, with the same rules as for one search.
func (j *job) listFollowed(watch func(dir string), complained map[string]bool) (names []follow.Name) {
	opts := j.walk
	opts.Devices, opts.Entering = false, watch
	_ = j.list(j.followed, opts, func(entry *walk.Entry) error {
		switch {
		case entry.Err == nil, errors.Is(entry.Err, fs.ErrNotExist) && entry.Type != fs.ModeSymlink:
			names = append(names, follow.Name{Path: entry.Path, Given: entry.Root})
		case !errors.Is(entry.Err, walk.ErrLoop) && !complained[entry.Path]:
			complained[entry.Path] = true
			j.Trouble(j.nameOf(entry.Path), entry.Err)
		}
		return nil
	})
	return names
}
