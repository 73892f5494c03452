package stage

import (
	"bytes"
	"cmp"
	"context"
	"io"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/hugepage"
	"github.com/sgrep/sgrep/search"
)

const (
	// minChunks is the number of blocks from which other threads are worth waking.
	minChunks = 8

	// chunksPerWorker is how far a thread may get ahead of the slowest. With four,
	// a thread outgrew its cache, and a search for a rare string took 5% longer.
	chunksPerWorker = 2

	// maxChunkScans is the number of the matcher's answers whose units a chunk can list.
	// The lines after those are scanned in order.
	maxChunkScans = 32
)

// A chunk is a block of a file that is read and scanned ahead of its turn.
type chunk struct {
	index     int64
	state     chunkState
	hasOutput bool // whether the batch is to be formatted and merged

	buffer []byte
	block  block
	short  bool // whether the read failed or met the end
	found  findings
	batch  batch
}

// A chunkWorker is what one thread needs to work on chunks.
type chunkWorker struct {
	scanner *scanner
	text    textSearch // in place of the scanner, if matches may span lines
	feeder  *lineFeeder
	chunks  [chunksPerWorker]chunk
}

func newChunkWorker(s *Searcher) *chunkWorker {
	m := newMatchers(&s.spec)
	w := &chunkWorker{scanner: newScanner(&s.spec, m), text: newTextSearch(&s.spec), feeder: newLineFeeder(&s.spec, m)}
	w.scanner.hits.ends = make([]int, s.sizes.hits)
	return w
}

// freeChunk returns the first, which is the likeliest to be in the cache still, or nil.
func (w *chunkWorker) freeChunk() *chunk {
	for i := range w.chunks {
		if w.chunks[i].state == free {
			return &w.chunks[i]
		}
	}
	return nil
}

// A chunkSearch is the steps that the chunks of one file go through.
type chunkSearch struct {
	run        *run
	file       io.ReaderAt
	start      int64 // of the first chunk in the file
	offset     int64 // of that in the input
	request    request
	timestamps stamp.Reader // a copy of the run's, which has learnt their format
	err        error        // from the run
}

// searchChunks searches so many whole blocks of a file on this thread and on those
// acquired. It stops early at a chunk that cannot be read, and leaves that for an
// ordinary read to explain.
func searchChunks(ctx context.Context, r *run, file io.ReaderAt, start, chunks, acquired int64) error {
	s := r.searcher
	steps := &chunkSearch{run: r, file: file, start: start, offset: r.offset(), request: r.request(maxChunkScans * s.sizes.hits)}
	if r.matchers.timestamps != nil {
		steps.timestamps = *r.matchers.timestamps
	}
	scheduler := newScheduler(steps, chunks, 1+acquired)
	s.threads.run(acquired, func() {
		slot := s.workers.Get(func() *chunkWorker { return newChunkWorker(s) })
		defer s.workers.Put(slot)
		steps.prepare(slot.Item, scheduler)
		scheduler.work(ctx, slot.Item)
	})
	return cmp.Or(scheduler.err, steps.err)
}

func (s *chunkSearch) prepare(w *chunkWorker, scheduler *scheduler) {
	m := w.scanner.matchers
	m.reset(search.File)
	if m.timestamps != nil {
		*m.timestamps = s.timestamps
	}
	for i := range w.chunks {
		c := &w.chunks[i]
		c.batch.clear()
		c.batch.branch = nil
		c.batch.out = &s.run.delivery
		c.batch.wait = func() error { return scheduler.awaitTurn(c) }
	}
}

func (s *chunkSearch) scan(w *chunkWorker, c *chunk) {
	searcher := s.run.searcher
	if c.buffer == nil {
		c.buffer = hugepage.Make[byte](searcher.sizes.block)
	}
	n, _ := s.file.ReadAt(c.buffer, s.start+c.index*int64(len(c.buffer)))
	c.short = n < len(c.buffer)
	if c.short {
		return
	}
	c.block = searcher.newBlock(c.buffer)
	switch {
	case w.text.matcher != nil && searcher.spec.query.Records: // which only the search in order can tell apart
	case w.text.matcher != nil:
		w.text.guess(c.buffer, s.offset+c.index*int64(len(c.buffer)), &c.found.guess)
	case c.block.lines > 0: // the first of them may have started in the chunk before
		second := bytes.IndexByte(c.buffer, searcher.spec.terminator) + 1
		w.scanner.scan(c.buffer, second, c.block.lines-1, s.request, &c.found)
	}
}

func (s *chunkSearch) pick(c *chunk) (more bool) {
	if c.short {
		return false
	}
	r := s.run
	if r.selector.wantsLines && r.sink.Branch != nil && r.multiline == nil {
		c.batch.piece = r.text.piece
		c.batch.piece.data = c.buffer
		r.delivery.batch = &c.batch
	}
	s.err = r.searchBlock(c.block, &c.found)
	r.delivery.batch = nil
	c.hasOutput = !c.batch.empty()
	return s.err == nil
}

func (s *chunkSearch) format(w *chunkWorker, c *chunk) error { return c.batch.format(w.feeder) }

func (s *chunkSearch) merge(c *chunk) error { return c.batch.branch.Merge() }
