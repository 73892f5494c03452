package pipeline

import (
	"context"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/convert"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/walk"
)

// A Converter is a program whose output is searched in place of a file.
type Converter struct {
	Program string // empty for none
	Globs   filefilter.Globs
}

// Takes reports whether the regular file at a path is converted.
func (c *Converter) Takes(path string) bool { return c.Program != "" && c.Globs.Selects(path) }

// search has a worker search what the program prints for an entry. The program is ended with ctx,
// with the run, or as soon as the worker has what it needs.
func (c *Converter) search(ctx context.Context, w *worker, in *input.Input, entry *walk.Entry) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(w.life.ending, cancel)()
	info, err := entry.Info()
	var text *convert.Output
	if err == nil {
		text, err = convert.Start(ctx, c.Program, entry.Path)
	}
	if err != nil {
		w.fail(in.Name, err)
		return
	}
	defer text.Close()
	in.ReadCloser = text
	in.Info = info
	in.Changed = info.ModTime()
	in.Pace = input.Live
	in.Unfinished = func() bool { return true }
	w.search(in)
}
