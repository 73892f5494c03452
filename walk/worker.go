package walk

import (
	"context"
	"strings"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk/internal/entries"
)

// pathBlock is how many bytes of paths are allocated at once. A path that a visit keeps holds on to that many.
const pathBlock = 2 << 10

// A worker visits the entries of one job after another.
type worker struct {
	visit Visit
	out   Output
	entry Entry

	dir    *directory // that the latest job was in
	prefix []byte     // its path
	paths  strings.Builder
}

// work takes jobs until there are no more. It calls newVisit for the first.
func work(ctx context.Context, p *pool, r *reader, order *sequencer, newVisit func(*Output) Visit) error {
	w := &worker{out: Output{order: order}}
	for {
		job, ok := p.nextJob(r)
		if !ok {
			return nil
		}
		if w.visit == nil {
			w.visit = newVisit(&w.out)
		}
		w.out.begin(job.index)
		err := w.visitAll(ctx, &job)
		job.open.release()
		if err == nil {
			err = w.out.end()
		}
		if err != nil {
			return err
		}
	}
}

func (w *worker) visitAll(ctx context.Context, job *batch) error {
	if w.dir != job.dir {
		w.dir = job.dir
		w.prefix = job.dir.prefix(w.prefix)
	}
	entry := &w.entry
	*entry = Entry{
		Index:     job.first,
		RootIndex: job.root,
		placed:    fsys.At(&entry.at),
		at:        fsys.Place{Dir: job.open.forCache(job.cold), Links: job.dir.links},
	}
	if s := job.single; s != nil {
		entry.Path = string(w.prefix) + s.name
		entry.Root = job.dir.parent == nil
		entry.Type = s.kind
		entry.Err = s.err
		entry.at.Name = s.name
		entry.maybeStream = s.maybeStream
		return w.visitEntry(ctx)
	}
	index := job.first
	for e := range job.list.All {
		if e.Verdict() != entries.Kept {
			continue
		}
		// The visit may have changed any exported field.
		entry.Path = w.pathOf(e.Name())
		entry.Index = index
		entry.Root = false
		entry.Type = e.Type()
		entry.RootIndex = job.root
		entry.Err = nil
		entry.at.Name = e.Name()
		index++
		if err := w.visitEntry(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) visitEntry(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return w.visit(ctx, &w.entry)
}

// pathOf returns the path of an entry of the present directory.
func (w *worker) pathOf(name string) string {
	if length := len(w.prefix) + len(name); w.paths.Cap()-w.paths.Len() < length {
		w.paths.Reset()
		w.paths.Grow(max(length, pathBlock))
	}
	start := w.paths.Len()
	w.paths.Write(w.prefix)
	w.paths.WriteString(name)
	return w.paths.String()[start:]
}
