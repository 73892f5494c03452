package pipeline

import (
	"errors"
	"io"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
)

// waits is what the workers of a run share about waiting for input.
type waits struct {
	idle *idleClock

	// active holds a token for each live input beside the walk that is not waiting. That
	// only so many are at work bounds the memory that they hold when the output is slow.
	active chan struct{}
}

func newWaits(threads int, limit time.Duration, life *lifetime) *waits {
	w := &waits{active: make(chan struct{}, threads)}
	if limit > 0 {
		w.idle = &idleClock{limit: limit, timer: time.AfterFunc(limit, func() { life.end(ErrIdle) })}
	}
	return w
}

// An idleClock runs while everything waits for input. Searching does not count,
// and neither does waiting for the output to be read. A nil clock does nothing.
type idleClock struct {
	mu      sync.Mutex
	workers int // that are busy
	limit   time.Duration
	timer   *time.Timer
}

func (c *idleClock) busy() { c.add(1) }

func (c *idleClock) waiting() { c.add(-1) }

func (c *idleClock) add(n int) {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.workers += n
	if c.workers == 0 {
		c.timer.Reset(c.limit)
	} else {
		c.timer.Stop()
	}
}

// A waiter is what one worker does around each wait for input. Only that worker's
// goroutine may use it, so nothing that may wait is ever read on another.
type waiter struct {
	waits     *waits
	life      *lifetime
	out       *output.Writer
	oneOfMany bool // whether the worker runs beside the walk, not in it
	overlaps  bool // whether other threads have the output, and flush it
}

// pause is called before a wait, and resume after.
func (w *waiter) pause() {
	if w.oneOfMany && !w.overlaps {
		w.out.Shrink()
	}
	if w.oneOfMany {
		<-w.waits.active
	}
	w.waits.idle.waiting()
}

func (w *waiter) resume() {
	w.waits.idle.busy()
	if w.oneOfMany {
		w.waits.active <- struct{}{}
	}
}

// A liveReader is an input that may keep its reader waiting. It flushes the output before
// each read, so no match waits for more input, whatever decoders lie between. The end of
// the run is the end of the input, unless that has one of its own that is still to come.
type liveReader struct {
	io.ReadCloser
	unfinished func() bool
	waiter     *waiter
}

func (w *waiter) reader(in *input.Input) io.ReadCloser {
	return &liveReader{ReadCloser: in.ReadCloser, unfinished: in.Unfinished, waiter: w}
}

func (r *liveReader) Read(p []byte) (n int, _ error) {
	w := r.waiter
	if !w.overlaps && w.out.Flush() != nil {
		return 0, w.out.Err()
	}
	err := w.life.ending.Err()
	if err == nil {
		w.pause()
		n, err = r.ReadCloser.Read(p)
		w.resume()
	}
	switch {
	case err == nil, errors.Is(err, io.EOF), w.life.ending.Err() == nil:
		return n, err
	case r.unfinished != nil && r.unfinished():
		return n, source.CutShort(w.life.ending)
	}
	return n, io.EOF
}
