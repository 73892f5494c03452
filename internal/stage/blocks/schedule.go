package blocks

import (
	"cmp"
	"sync"
)

// A chunkState is how far a chunk has come. Scanning and formatting are done in any order.
// Selecting and merging are done in the order of the input, which is why the number of
// threads cannot change the output.
type chunkState uint8

const (
	free chunkState = iota
	reading
	scanning
	scanned
	selecting
	selected
	formatting
	formatted
	merging
)

const (
	// MinChunks is the number of blocks from which other threads are worth waking.
	MinChunks = 8

	// chunksPerWorker is how far a thread may get ahead of the slowest. With four,
	// a thread outgrew its cache, and a search for a rare string took 5% longer.
	chunksPerWorker = 2
)

// A Chunk is a block that is read and scanned ahead of its turn, with the work that is done on it.
type Chunk[W any] struct {
	Index     int64
	HasOutput bool // whether it is to be formatted and merged
	Work      W

	state chunkState
}

// Steps are how one thread does the work that a scheduler shares out.
type Steps[W any] interface {
	Scan(*Chunk[W])

	// Select reports whether the next chunk is wanted.
	Select(*Chunk[W]) (more bool)

	Format(*Chunk[W]) error
	Merge(*Chunk[W]) error
}

// A schedule takes the chunks of one input through their steps. It has no goroutine of its
// own: each thread does whichever step is ready, the latest in the pipeline first, so
// that few chunks are under way and their bytes are still in a cache.
type schedule[W any] struct {
	mu      sync.Mutex
	changed sync.Cond
	ring    []*Chunk[W] // the chunks under way, by their index
	limit   int64       // the index of the first chunk that is not wanted
	err     error       // from formatting or merging; it ends all work

	// The index of the next chunk for each step.
	toScan, toSelect, toFormat, toMerge int64
}

// ready returns the chunk with the given index if it is in the given state, and else nil.
func (s *schedule[W]) ready(index int64, state chunkState) *Chunk[W] {
	if c := s.ring[index%int64(len(s.ring))]; index < s.toScan && c.state == state {
		return c
	}
	return nil
}

// unlocked puts a chunk into a state, and does the step for that state without the lock.
func (s *schedule[W]) unlocked(c *Chunk[W], state chunkState, step func()) {
	c.state = state
	s.mu.Unlock()
	defer s.mu.Lock()
	step()
}

// The methods below each do one step if it is ready, and report whether it was.

// advance does a step that follows the scan. A thread may wait for its turn while it selects, so it
// first takes what there is to format.
func (s *schedule[W]) advance(steps Steps[W]) bool {
	return s.merge(steps) || s.format(steps) || s.pick(steps)
}

// scan takes the chunk with the next index.
func (s *schedule[W]) scan(steps Steps[W], c *Chunk[W]) bool {
	if c == nil {
		return false
	}
	c.Index = s.toScan
	c.HasOutput = false
	s.ring[c.Index%int64(len(s.ring))] = c
	s.toScan++
	s.unlocked(c, scanning, func() { steps.Scan(c) })
	c.state = scanned
	return true
}

func (s *schedule[W]) pick(steps Steps[W]) bool {
	c := s.ready(s.toSelect, scanned)
	if c == nil {
		return false
	}
	if c.Index < s.limit && s.err == nil {
		var more bool
		s.unlocked(c, selecting, func() { more = steps.Select(c) })
		if !more {
			s.limit = c.Index
		}
	}
	c.state = selected
	s.toSelect++
	return true
}

// format takes the oldest chunk first. A worker that waits for its turn can then never
// be waiting for a chunk that nobody has taken.
func (s *schedule[W]) format(steps Steps[W]) bool {
	c := s.ready(s.toFormat, selected)
	if c == nil {
		return false
	}
	s.toFormat++
	if c.HasOutput && s.err == nil {
		var err error
		s.unlocked(c, formatting, func() { err = steps.Format(c) })
		s.err = cmp.Or(s.err, err)
	}
	c.state = formatted
	return true
}

func (s *schedule[W]) merge(steps Steps[W]) bool {
	c := s.ready(s.toMerge, formatted)
	if c == nil {
		return false
	}
	if c.HasOutput && s.err == nil {
		var err error
		s.unlocked(c, merging, func() { err = steps.Merge(c) })
		s.err = cmp.Or(s.err, err)
	}
	c.state = free
	s.toMerge++
	return true
}

// AwaitTurn returns when all chunks before c have been merged, or one has failed.
func (s *schedule[W]) AwaitTurn(c *Chunk[W]) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.toMerge < c.Index && s.err == nil {
		s.changed.Wait()
	}
	return s.err
}

// Err returns that of formatting or merging, once all work has ended.
func (s *schedule[W]) Err() error { return s.err }
