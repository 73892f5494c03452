package pipeline

import (
	"context"
	"errors"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/convert"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/walk"
)

var errNotOnDisk = errors.New("a converter takes only files on a disk")

// A Converter is a program whose output is searched in place of a file.
type Converter struct {
	Program string // empty for none
	Globs   filefilter.Globs

	// GetsName tells that it is given the name that a file has in the output, which may lack a first ./ of its path.
	GetsName bool
}

// Takes reports whether the regular file at a path is converted.
func (c *Converter) Takes(path string) bool { return c.Program != "" && c.Globs.Selects(path) }

// searchConverted searches what the program prints for an entry. The program is ended with ctx,
// with the run, or as soon as the worker has what it needs.
func (v *visitor) searchConverted(ctx context.Context, entry *walk.Entry) {
	if v.in.Path == "" {
		v.worker.fail(v.in.Name, errNotOnDisk)
		return
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(v.ending, cancel)()
	in, path := &v.in, entry.Path
	if v.plan.Converter.GetsName {
		path = in.Name
	}
	info, err := entry.Info()
	if err == nil {
		in.Info = info
		in.Changed = info.ModTime()
		in.ReadCloser, err = convert.Start(ctx, v.plan.Converter.Program, path)
	}
	in.Conversion = input.ByProgram
	in.Pace = input.Live
	in.Unfinished = func() bool { return true }
	v.searchOpened(err)
}
