package stage

import (
	"context"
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

// A chunk is the work on a block that is read and scanned ahead of its turn.
type chunk struct {
	buffer []byte
	offset int64
	block  blocks.Block
	found  units.Findings
	batch  delivery.Batch

	batched bool // whether all its lines went into the batch, and none straight to the sink
}

// A chunkSearch is what the threads share that work on the chunks of one input.
type chunkSearch struct {
	searcher *Searcher
	ctx      context.Context
	run      *run  // selects from them in order
	err      error // from that

	wants  selector.Wants
	format atomic.Pointer[logs.Format] // as far as the chunks have been selected from
	source logs.Source
}

func newChunkSearch(ctx context.Context, s *Searcher, r *run) *chunkSearch {
	shared := &chunkSearch{
		searcher: s,
		ctx:      ctx,
		run:      r,
		wants:    r.selector.Wants(maxChunkScans*s.sizes.hits, s.spec.Numbers),
		source:   *r.worker.Log.Source(),
	}
	shared.format.Store(r.worker.Log.Learnt())
	return shared
}

// withWorker calls work with one for this thread.
func (s *chunkSearch) withWorker(work func(*chunkWorker)) {
	slot := s.searcher.workers.Get(func() *chunkWorker { return newChunkWorker(s.searcher) })
	defer s.searcher.workers.Put(slot)
	w := slot.Item
	w.chunkSearch = s
	w.units.Context = s.ctx
	w.units.Reset(search.File)
	work(w)
}

// bufferOf returns the room for a chunk's bytes.
func (s *chunkSearch) bufferOf(c *chunk) []byte {
	if c.buffer == nil {
		c.buffer = hugepage.Make[byte](s.searcher.sizes.block)
	}
	return c.buffer
}

// A chunkWorker is what one thread needs to work on chunks.
type chunkWorker struct {
	*chunkSearch
	units   *units.Worker
	scanner units.Scanner
	feeder  *delivery.Feeder
	chunks  blocks.Chunks[chunk] // for a file
}

func newChunkWorker(s *Searcher) *chunkWorker {
	w := new(chunkWorker)
	w.equip(s)
	return w
}

// equip gives it new matchers, and all that uses them.
func (w *chunkWorker) equip(s *Searcher) {
	w.units = units.NewWorker(&s.spec.units)
	w.units.SetMaxHits(s.sizes.hits)
	w.units.Reset(search.File)
	w.scanner = s.spec.units.Kind().NewScanner(w.units)
	w.feeder = newFeeder(&s.spec, w.units)
}

// Scan implements [blocks.Steps] for a chunk that has its block.
func (w *chunkWorker) Scan(next *blocks.Chunk[chunk]) {
	c := &next.Work
	piece := blocks.Piece{Data: c.block.Data, Offset: c.offset, Terminator: w.searcher.inspector.Terminator}
	w.units.Log.Adopt(w.format.Load(), w.source)
	w.scanner.Scan(piece, c.block.Lines, w.wants, &w.run.warned, &c.found)
}

// Select implements [blocks.Steps].
func (s *chunkSearch) Select(c *blocks.Chunk[chunk]) (more bool) {
	s.err = s.run.searchChunk(&c.Work)
	s.format.Store(s.run.worker.Log.Learnt())
	c.HasOutput = !c.Work.batch.Empty()
	return s.err == nil
}

// Format implements [blocks.Steps].
func (w *chunkWorker) Format(c *blocks.Chunk[chunk]) error { return c.Work.batch.Format(w.feeder) }

// Merge implements [blocks.Steps].
func (*chunkWorker) Merge(c *blocks.Chunk[chunk]) error { return c.Work.batch.Merge() }
