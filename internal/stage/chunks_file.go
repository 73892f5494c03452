package stage

import (
	"cmp"
	"io"

	"github.com/sgrep/sgrep/internal/stage/blocks"
)

// fileSteps are those of a thread that reads its own chunks of a file.
type fileSteps struct {
	*chunkWorker
	file  io.ReaderAt
	start int64 // the offset of the first chunk
}

// searchFileChunks searches so many whole blocks of a file, on this thread and on those
// acquired. It stops early at a chunk that cannot be read, and leaves that for an
// ordinary read to explain.
func searchFileChunks(s *chunkSearch, file io.ReaderAt, chunks, acquired int64) error {
	start := s.run.position().Offset
	schedule := blocks.NewFileSchedule[chunk](chunks, 1+acquired)
	s.searcher.threads.Run(acquired, func() {
		s.withWorker(func(w *chunkWorker) {
			for i := range w.chunks {
				c := &w.chunks[i]
				c.Work.batch.Reset(s.run.out, func() error { return schedule.AwaitTurn(c) })
			}
			schedule.Work(s.ctx, &fileSteps{chunkWorker: w, file: file, start: start}, &w.chunks)
		})
	})
	return cmp.Or(schedule.Err(), s.err)
}

// Scan implements [blocks.Steps]. A chunk that cannot be read whole is left without a block.
func (s *fileSteps) Scan(next *blocks.Chunk[chunk]) {
	c := &next.Work
	buffer := s.bufferOf(c)
	c.offset = s.start + next.Index*int64(len(buffer))
	c.block = blocks.Block{}
	if n, _ := s.file.ReadAt(buffer, c.offset); n == len(buffer) {
		c.block = s.searcher.inspector.Inspect(buffer)
		s.chunkWorker.Scan(next)
	}
}

// Select implements [blocks.Steps].
func (s *fileSteps) Select(c *blocks.Chunk[chunk]) (more bool) {
	return c.Work.block.Data != nil && s.chunkWorker.Select(c)
}
