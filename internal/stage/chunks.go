package stage

import (
	"cmp"
	"context"
	"io"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/internal/stage/units"
	"github.com/sgrep/sgrep/internal/sys/hugepage"
	"github.com/sgrep/sgrep/search"
)

// maxChunkScans is the number of the matcher's answers whose units a chunk can list.
// The lines after those are scanned in order.
const maxChunkScans = 32

// A chunk is the work on a block of a file that is read and scanned ahead of its turn.
type chunk struct {
	buffer []byte
	block  blocks.Block
	short  bool // whether the read failed or met the end
	found  units.Findings
	batch  delivery.Batch
}

// A chunkSearch is what the threads share that work on the chunks of one file.
type chunkSearch struct {
	file      io.ReaderAt
	offset    int64 // of the first chunk
	size      int   // of each
	inspector *blocks.Inspector

	wants  selector.Wants
	format atomic.Pointer[logs.Format] // as far as the chunks have been selected from
	source logs.Source
	warned *logs.Warned

	log     *logs.Reader       // that reads in order
	inOrder func(*chunk) error // selects from the next chunk
	err     error              // from that
}

// A chunkWorker is what one thread needs to work on chunks.
type chunkWorker struct {
	*chunkSearch
	units   *units.Worker
	scanner units.Scanner
	feeder  *delivery.Feeder
	chunks  blocks.Chunks[chunk]
}

func newChunkWorker(s *Searcher) *chunkWorker {
	w := &chunkWorker{units: units.NewWorker(&s.spec.units)}
	w.units.SetMaxHits(s.sizes.hits)
	w.scanner = s.spec.units.Kind().NewScanner(w.units)
	w.feeder = newFeeder(&s.spec, w.units)
	return w
}

// searchChunks has a run search so many whole blocks of a file, on this thread and on those
// acquired. It stops early at a chunk that cannot be read, and leaves that for an
// ordinary read to explain.
func searchChunks(ctx context.Context, s *Searcher, r *run, file io.ReaderAt, chunks, acquired int64) error {
	log := r.worker.Log
	shared := &chunkSearch{
		file:      file,
		offset:    r.position().Offset,
		size:      s.sizes.block,
		inspector: &s.inspector,
		wants:     r.selector.Wants(maxChunkScans*s.sizes.hits, s.spec.Numbers),
		source:    *log.Source(),
		warned:    &r.warned,
		log:       log,
		inOrder:   r.searchChunk,
	}
	shared.format.Store(log.Learnt())
	scheduler := blocks.NewScheduler[chunk](chunks, 1+acquired)
	s.threads.Run(acquired, func() {
		slot := s.workers.Get(func() *chunkWorker { return newChunkWorker(s) })
		defer s.workers.Put(slot)
		w := slot.Item
		w.chunkSearch = shared
		w.units.Context = ctx
		w.units.Reset(search.File)
		for i := range w.chunks {
			c := &w.chunks[i]
			c.Work.batch.Reset(r.out, func() error { return scheduler.AwaitTurn(c) })
		}
		scheduler.Work(ctx, w, &w.chunks)
	})
	return cmp.Or(scheduler.Err(), shared.err)
}

// Scan implements [blocks.Steps].
func (w *chunkWorker) Scan(next *blocks.Chunk[chunk]) {
	c := &next.Work
	if c.buffer == nil {
		c.buffer = hugepage.Make[byte](w.size)
	}
	piece := blocks.Piece{Data: c.buffer, Offset: w.offset + next.Index*int64(w.size), Terminator: w.inspector.Terminator}
	n, _ := w.file.ReadAt(c.buffer, piece.Offset)
	c.short = n < len(c.buffer)
	if !c.short {
		c.block = w.inspector.Inspect(c.buffer)
		w.units.Log.Adopt(w.format.Load(), w.source)
		w.scanner.Scan(piece, c.block.Lines, w.wants, w.warned, &c.found)
	}
}

// Select implements [blocks.Steps].
func (s *chunkSearch) Select(c *blocks.Chunk[chunk]) (more bool) {
	if c.Work.short {
		return false
	}
	s.err = s.inOrder(&c.Work)
	s.format.Store(s.log.Learnt())
	c.HasOutput = !c.Work.batch.Empty()
	return s.err == nil
}

// Format implements [blocks.Steps].
func (w *chunkWorker) Format(c *blocks.Chunk[chunk]) error { return c.Work.batch.Format(w.feeder) }

// Merge implements [blocks.Steps].
func (*chunkWorker) Merge(c *blocks.Chunk[chunk]) error { return c.Work.batch.Merge() }
