package walk

import (
	"context"
	"unsafe"

	"github.com/sgrep/sgrep/internal/sys/hugepage"
	"github.com/sgrep/sgrep/walk/internal/entries"
)

// pathBlock is how many bytes of paths are allocated at once. A path that a visit keeps holds on to that many.
const pathBlock = 2 << 10

// A worker visits the entries of one job after another.
type worker struct {
	visit Visit
	out   Output
	entry Entry

	prefixes pathBuffer
	paths    []byte // what is left of the latest block
}

// work takes jobs until there are no more.
func work(ctx context.Context, p *pool, r *reader, order *sequencer, newVisit func(*Output) Visit) error {
	w := &worker{out: Output{order: order, outputBuffer: new(outputBuffer)}}
	w.visit = newVisit(&w.out)
	for {
		job, ok := p.nextJob(r)
		if !ok {
			return nil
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
	prefix := w.prefixes.prefixOf(job.dir)
	entry := &w.entry
	entry.at.Dir = job.open.forCache(job.cold)
	entry.at.Links = job.dir.links
	if s := job.single; s != nil {
		entry.reset(string(prefix)+s.name, s.name, s.kind, job.first, job.root)
		entry.Root = job.dir.parent == nil
		entry.Err = s.err
		entry.maybeStream = s.maybeStream
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		return w.visit(ctx, entry)
	}
	index := job.first
	for rest := job.list; len(rest) > 0; {
		var e entries.Entry
		e, rest = rest.Cut()
		if e.Verdict() != entries.Kept {
			continue
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		entry.reset(w.join(prefix, e.Name()), e.Name(), e.Type(), index, job.root)
		if err := w.visit(ctx, entry); err != nil {
			return err
		}
		index++
	}
	return nil
}

// join returns the path of an entry.
func (w *worker) join(prefix []byte, name string) string {
	length := len(prefix) + len(name)
	if len(w.paths) < length {
		w.paths = hugepage.Make[byte](max(length, pathBlock))
	}
	path := w.paths[:length]
	w.paths = w.paths[length:]
	copy(path[copy(path, prefix):], name)
	return unsafe.String(unsafe.SliceData(path), length) // those bytes are never written again
}
