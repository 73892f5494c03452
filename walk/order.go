package walk

import (
	"io"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
)

const (
	// Buffered output takes at most maxPages of pageSize.
	pageSize = 16 << 10
	maxPages = budget.Waiting / pageSize

	// maxAhead is the number of jobs by which the walk may lead the output.
	// It is large so that one long file does not leave the other threads idle.
	maxAhead = 4096

	// maxParts bounds the calls that one job may defer until its turn.
	maxParts = 256
)

// pendingOutput is what a job has written before its turn.
type pendingOutput struct {
	parts []part
	pages [][]byte // that the parts lie in
	spare []byte   // what is left of the last page
}

// A part is some bytes to write, or a function to call.
type part struct {
	data []byte
	call func() error
}

// A sequencer lets one job at a time, in order, use the writer.
type sequencer struct {
	w    io.Writer
	turn atomic.Int64 // the index of that job; changed only under mu

	mu       sync.Mutex
	changed  sync.Cond
	admitted int64
	finished map[int64]*job // jobs that are done, and whose output waits for its turn
	free     [][]byte
	pages    int // the number made
	err      error
}

func newSequencer(w io.Writer) *sequencer {
	s := &sequencer{w: w, finished: make(map[int64]*job)}
	s.changed.L = &s.mu
	return s
}

// stop makes all current and future waits end with err.
func (s *sequencer) stop(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.err = err
	s.changed.Broadcast()
}

// admit gives j the next place in the order, once there is room.
func (s *sequencer) admit(j *job) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.err == nil && s.admitted-s.turn.Load() >= maxAhead {
		s.changed.Wait()
	}
	j.index = s.admitted
	s.admitted++
	return s.err == nil
}

// await waits for the turn of j. If orPage is set, it also stops waiting when a page
// is free, and returns that page.
func (s *sequencer) await(j *job, orPage bool) (page []byte, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.err == nil && s.turn.Load() != j.index {
		switch {
		case orPage && len(s.free) > 0:
			page = s.free[len(s.free)-1]
			s.free = s.free[:len(s.free)-1]
			return page, nil
		case orPage && s.pages < maxPages:
			s.pages++
			return make([]byte, pageSize), nil
		}
		s.changed.Wait()
	}
	return nil, s.err
}

// flush writes the pending output of j. It must be j's turn.
func (s *sequencer) flush(j *job) (err error) {
	for _, p := range j.parts {
		if p.call != nil {
			err = p.call()
		} else {
			_, err = s.w.Write(p.data)
		}
		if err != nil {
			return err
		}
	}
	if len(j.pages) > 0 {
		s.mu.Lock()
		s.free = append(s.free, j.pages...)
		s.changed.Broadcast()
		s.mu.Unlock()
	}
	j.pendingOutput = pendingOutput{}
	return nil
}

// finish takes over a job that is done. If it is that job's turn, it flushes
// the job's pending output, and that of the finished jobs that follow.
func (s *sequencer) finish(j *job) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.finished[j.index] = j
	for next := s.finished[s.turn.Load()]; next != nil; next = s.finished[s.turn.Load()] {
		delete(s.finished, next.index)
		if len(next.parts) > 0 {
			s.mu.Unlock()
			err := s.flush(next)
			s.mu.Lock()
			if err != nil {
				return err
			}
		}
		s.turn.Add(1)
		s.changed.Broadcast()
	}
	return nil
}
