package stage

import (
	"cmp"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/stage/blocks"
)

// An Overlap lets a stream be read while other threads search its earlier blocks, and call the sink.
type Overlap interface {
	// Allow is asked before each such read.
	Allow() bool

	// Flush is called in the sink's turn, when that may have been given lines. They must not wait for the read.
	Flush() error

	// End tells that the other threads have ended.
	End()
}

// A stopwatch tells whether a stream takes longer to search than to read. If it does not, other threads would
// only take cores from whatever writes it.
type stopwatch struct {
	trial              int // the number of bytes that a verdict rests on
	bytes              int
	last               time.Time
	reading, searching time.Duration
}

// lap returns the time since the last call.
func (w *stopwatch) lap() time.Duration {
	before := w.last
	w.last = time.Now()
	return w.last.Sub(cmp.Or(before, w.last))
}

// read notes that so many bytes have just been.
func (w *stopwatch) read(bytes int) {
	w.bytes += bytes
	w.reading += w.lap()
}

// searched notes that they have just been, and reports whether more threads would pay.
func (w *stopwatch) searched() (slowly bool) {
	w.searching += w.lap()
	if w.bytes < w.trial {
		return false
	}
	slowly = w.trial == 0 || w.searching > 2*w.reading
	*w = stopwatch{trial: w.trial}
	if !slowly {
		w.lap()
	}
	return slowly
}

// streamChunks are the chunks of whichever stream holds the lock. One set bounds the memory, and keeps all threads busy.
type streamChunks struct {
	sync.Mutex
	chunks []*blocks.Chunk[chunk]
}

// A streamTeam searches the chunks of a stream.
type streamTeam struct {
	*chunkSearch
	input   *blocks.Reader
	overlap Overlap
}

// search returns when the stream has ended, or is better searched on one thread.
func (t *streamTeam) search() error {
	s, own := t.searcher, &t.searcher.streamChunks
	if !own.TryLock() {
		return nil
	}
	defer own.Unlock()
	if !t.overlap.Allow() {
		return nil
	}
	defer t.overlap.End()
	if err := t.overlap.Flush(); err != nil { // the lines of the block before
		return err
	}
	if own.chunks == nil {
		own.chunks = blocks.NewStreamChunks[chunk](s.spec.Threads)
	}
	schedule := blocks.NewStreamSchedule(own.chunks, s.threads)
	for _, c := range own.chunks {
		c.Work.batch.Reset(t.run.out, func() error { return schedule.AwaitTurn(c) })
	}
	schedule.Lead(t)
	return cmp.Or(schedule.Err(), t.err)
}

// Read implements [blocks.Team]. A NUL may end the search, which must not then be found waiting for a read.
func (t *streamTeam) Read(next *blocks.Chunk[chunk]) (more bool) {
	c := &next.Work
	c.offset = t.input.Offset()
	c.block = t.searcher.inspector.Inspect(t.input.NextInto(t.bufferOf(c), t.searcher.spec.MaxLineSize))
	return c.block.NUL < 0 && t.input.Err == nil && t.ctx.Err() == nil && t.overlap.Allow()
}

// WithSteps implements [blocks.Team].
func (t *streamTeam) WithSteps(work func(blocks.Steps[chunk])) {
	t.withWorker(func(w *chunkWorker) { work(&streamSteps{chunkWorker: w, overlap: t.overlap}) })
}

// streamSteps are those of a thread that flushes the lines of each chunk.
type streamSteps struct {
	*chunkWorker
	overlap Overlap
}

// Select implements [blocks.Steps].
func (s *streamSteps) Select(c *blocks.Chunk[chunk]) (more bool) {
	s.chunkWorker.Select(c)
	if !c.Work.batched {
		s.err = cmp.Or(s.err, s.overlap.Flush())
	}
	return s.err == nil
}

// Merge implements [blocks.Steps].
func (s *streamSteps) Merge(c *blocks.Chunk[chunk]) error {
	if err := s.chunkWorker.Merge(c); err != nil {
		return err
	}
	return s.overlap.Flush()
}
