package pipeline

import (
	"cmp"
	"context"
	"runtime"
	"sync"

	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/index/update"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/walk"
)

// An Indexing is an update of the index of a config. It picks files, decodes them and reads their times as a
// recursive search with that config would. It ignores the rest.
type Indexing struct {
	Config
	Paths []string

	Report    func(output.Message) // which one goroutine calls at a time
	Progress  *update.Progress     // or nil
	BlockSize int                  // zero but in tests
}

// Update brings the index of the paths up to date.
func (x *Indexing) Update(ctx context.Context) (store.Totals, error) {
	return update.Run(ctx, x.options())
}

// Drop removes the index of the paths.
func (x *Indexing) Drop(ctx context.Context) (store.Totals, error) {
	return update.Drop(ctx, x.options())
}

func (x *Indexing) options() update.Options {
	rules := x.Files
	rules.Directories = filefilter.RecurseDirectories
	opts := update.Options{
		Dir:       x.Index,
		Paths:     x.Paths,
		Walk:      walk.Options{Threads: x.Threads, FollowLinks: rules.FollowLinks, Filter: &filefilter.Filter{Rules: &rules}},
		Decoding:  x.TextDecoding(),
		Times:     timeOptions(cmp.Or(x.Select.Query, new(stage.Query))),
		Report:    x.reporter(),
		Progress:  x.Progress,
		BlockSize: x.BlockSize,
	}
	opts.Decoding.Archives = rules.Archives
	if x.Threads <= 0 {
		opts.Walk.Threads = runtime.GOMAXPROCS(0)
	}
	return opts
}

// reporter returns [update.Options.Report]. What is about no file is only a note.
func (x *Indexing) reporter() func(path string, err error) {
	var mu sync.Mutex
	return func(path string, err error) {
		mu.Lock()
		defer mu.Unlock()
		m := failure(&x.Files, path, err)
		m.Failure = m.Failure && path != ""
		x.Report(m)
	}
}
