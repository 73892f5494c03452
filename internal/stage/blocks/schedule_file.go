package blocks

import "context"

// Chunks are those of a file that one thread reads and scans.
type Chunks[W any] [chunksPerWorker]Chunk[W]

// free returns the first that is, which is the likeliest to be in the cache still, or nil.
func (own *Chunks[W]) free() *Chunk[W] {
	for i := range own {
		if own[i].state == free {
			return &own[i]
		}
	}
	return nil
}

// A FileSchedule is for an input of which each thread reads the chunks that it scans.
type FileSchedule[W any] struct{ schedule[W] }

// NewFileSchedule is for so many chunks and threads.
func NewFileSchedule[W any](chunks, workers int64) *FileSchedule[W] {
	s := &FileSchedule[W]{schedule[W]{limit: chunks, ring: make([]*Chunk[W], workers*chunksPerWorker)}}
	s.changed.L = &s.mu
	return s
}

// Work returns when all chunks are done, or those under way are and ctx has ended.
func (s *FileSchedule[W]) Work(ctx context.Context, steps Steps[W], own *Chunks[W]) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for {
		more := s.toScan < s.limit && s.err == nil && ctx.Err() == nil
		switch {
		case s.advance(steps) || more && s.scan(steps, own.free()):
			s.changed.Broadcast()
		case !more && s.toMerge == s.toScan:
			return
		default:
			s.changed.Wait()
		}
	}
}
