package stage

import (
	"cmp"
	"context"
	"sync"
)

// A chunkState is how far a chunk has come. Scanning and formatting are done in any order.
// Selecting and merging are done in the order of the input, which is why the number of
// threads cannot change the output.
type chunkState uint8

const (
	free chunkState = iota
	scanning
	scanned
	selecting
	selected
	formatting
	formatted
	merging
)

// chunkSteps is the work that a scheduler shares out. Each method is called without its lock.
type chunkSteps interface {
	scan(w *chunkWorker, c *chunk)

	// pick selects among the chunk's units. It reports whether the next chunk is wanted.
	pick(c *chunk) (more bool)

	format(w *chunkWorker, c *chunk) error
	merge(c *chunk) error
}

// A scheduler takes the chunks of one file through their steps. It has no goroutine of its
// own: each worker does whichever step is ready, the latest in the pipeline first, so
// that few chunks are under way and their bytes are still in a cache.
type scheduler struct {
	steps chunkSteps

	mu      sync.Mutex
	changed sync.Cond
	ring    []*chunk // the chunks under way, by their index
	limit   int64    // the index of the first chunk that is not wanted
	err     error    // from formatting or merging; it ends all work

	// The index of the next chunk for each step.
	toScan, toSelect, toFormat, toMerge int64
}

func newScheduler(steps chunkSteps, chunks, workers int64) *scheduler {
	s := &scheduler{steps: steps, limit: chunks, ring: make([]*chunk, workers*chunksPerWorker)}
	s.changed.L = &s.mu
	return s
}

// ready returns the chunk with the given index if it is in the given state, and else nil.
func (s *scheduler) ready(index int64, state chunkState) *chunk {
	if c := s.ring[index%int64(len(s.ring))]; index < s.toScan && c.state == state {
		return c
	}
	return nil
}

// work returns when all chunks are done, or those under way are and ctx has ended.
func (s *scheduler) work(ctx context.Context, w *chunkWorker) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for {
		more := s.toScan < s.limit && s.err == nil && ctx.Err() == nil
		switch {
		case s.merge() || s.pick() || s.format(w) || more && s.scan(w):
			s.changed.Broadcast()
		case !more && s.toMerge == s.toScan:
			return
		default:
			s.changed.Wait()
		}
	}
}

// unlocked puts a chunk into a state, and does the step for that state without the lock.
func (s *scheduler) unlocked(c *chunk, state chunkState, step func()) {
	c.state = state
	s.mu.Unlock()
	defer s.mu.Lock()
	step()
}

// The methods below each do one step if it is ready, and report whether it was.

func (s *scheduler) scan(w *chunkWorker) bool {
	c := w.freeChunk()
	if c == nil {
		return false
	}
	c.index = s.toScan
	c.hasOutput = false
	s.ring[c.index%int64(len(s.ring))] = c
	s.toScan++
	s.unlocked(c, scanning, func() { s.steps.scan(w, c) })
	c.state = scanned
	return true
}

func (s *scheduler) pick() bool {
	c := s.ready(s.toSelect, scanned)
	if c == nil {
		return false
	}
	if c.index < s.limit && s.err == nil {
		var more bool
		s.unlocked(c, selecting, func() { more = s.steps.pick(c) })
		if !more {
			s.limit = c.index
		}
	}
	c.state = selected
	s.toSelect++
	return true
}

// format takes the oldest chunk first. A worker that waits for its turn can then never
// be waiting for a chunk that nobody has taken.
func (s *scheduler) format(w *chunkWorker) bool {
	c := s.ready(s.toFormat, selected)
	if c == nil {
		return false
	}
	s.toFormat++
	if c.hasOutput && s.err == nil {
		var err error
		s.unlocked(c, formatting, func() { err = s.steps.format(w, c) })
		s.err = cmp.Or(s.err, err)
	}
	c.state = formatted
	return true
}

func (s *scheduler) merge() bool {
	c := s.ready(s.toMerge, formatted)
	if c == nil {
		return false
	}
	if c.hasOutput && s.err == nil {
		var err error
		s.unlocked(c, merging, func() { err = s.steps.merge(c) })
		s.err = cmp.Or(s.err, err)
	}
	c.state = free
	s.toMerge++
	return true
}

// awaitTurn returns when all chunks before c have been merged, or one has failed.
func (s *scheduler) awaitTurn(c *chunk) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.toMerge < c.index && s.err == nil {
		s.changed.Wait()
	}
	return s.err
}
