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
	pages [][]byte // that the job has filled, and that are free once it has been flushed
}

// A part is some bytes to write, or a function to call.
type part struct {
	data []byte
	call func() error
}

// An admitted job has a place in the order.
type admitted struct {
	finished bool
	output   *pendingOutput // of a finished job, or nil if it has none
}

// A sequencer lets one job at a time, in order, use the writer.
type sequencer struct {
	w    io.Writer
	turn atomic.Int64 // the index of that job; changed only under mu

	mu      sync.Mutex
	changed sync.Cond
	jobs    fifo[admitted] // from the one whose turn it is
	free    [][]byte
	pages   int // the number made
	err     error
}

func newSequencer(w io.Writer) *sequencer {
	s := &sequencer{w: w}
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

// admit gives the jobs of a batch the next places in the order, once there is room.
func (s *sequencer) admit(b *batch) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.err == nil && s.jobs.len() >= maxAhead {
		s.changed.Wait()
	}
	b.index = s.turn.Load() + int64(s.jobs.len())
	for range b.jobs() {
		s.jobs.push(admitted{})
	}
	return s.err == nil
}

// await waits for the turn of a job. If orPage is set, it also stops waiting when a page
// is free, and returns that page.
func (s *sequencer) await(job int64, orPage bool) (page []byte, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.err == nil && s.turn.Load() != job {
		switch {
		case orPage && len(s.free) > 0:
			page = s.free[len(s.free)-1]
			s.free = s.free[:len(s.free)-1]
			return page, nil
		case orPage && s.pages < maxPages:
			s.pages++
			return make([]byte, 0, pageSize), nil
		}
		s.changed.Wait()
	}
	return nil, s.err
}

// flush writes the pending output of the job whose turn it is.
func (s *sequencer) flush(output *pendingOutput) (err error) {
	for _, p := range output.parts {
		if p.call != nil {
			err = p.call()
		} else {
			_, err = s.w.Write(p.data)
		}
		if err != nil {
			return err
		}
	}
	if len(output.pages) > 0 {
		s.mu.Lock()
		s.free = append(s.free, output.pages...)
		s.changed.Broadcast()
		s.mu.Unlock()
	}
	clear(output.parts)
	*output = pendingOutput{parts: output.parts[:0]}
	return nil
}

// finish takes over a job that is done. If it is that job's turn, it flushes
// the job's pending output, and that of the finished jobs that follow.
func (s *sequencer) finish(job int64, output *pendingOutput) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	*s.jobs.at(int(job - s.turn.Load())) = admitted{finished: true, output: output}
	if job != s.turn.Load() {
		return nil
	}
	for s.jobs.len() > 0 && s.jobs.at(0).finished {
		if output := s.jobs.at(0).output; output != nil {
			s.mu.Unlock()
			err := s.flush(output)
			s.mu.Lock()
			if err != nil {
				return err
			}
		}
		s.jobs.pop()
		s.turn.Add(1)
		s.changed.Broadcast()
	}
	return nil
}
