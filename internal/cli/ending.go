package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	source "github.com/sgrep/sgrep/internal/input"
)

// A timeUp is the cause of an ending that a flag asked for. It names the flag.
type timeUp string

func (t timeUp) Error() string { return string(t) }

// startClocks ends the search when --timeout or --idle-timeout says so.
func (j *job) startClocks(end context.CancelCauseFunc) {
	if d := j.live.timeout; d > 0 {
		time.AfterFunc(d, func() {
			end(timeUp("--timeout"))
			j.enforceTimeout()
		})
	}
	if d := j.live.idleTimeout; d > 0 {
		j.idle = &idleClock{limit: d, timer: time.AfterFunc(d, func() { end(timeUp("--idle-timeout")) })}
	}
}

// enforceTimeout ends the process if the search does not end by itself. That stops
// only between reads, and with a pattern that has very many states, one may take
// minutes. Output that is flowing, or waits for its reader, has all the time it needs.
func (j *job) enforceTimeout() {
	out := &j.console.stdout
	for {
		before := out.written.Load()
		if time.Sleep(stallGrace); out.written.Load() == before && out.TryLock() {
			out.Unlock()
			break
		}
	}
	if j.floor.TryLock() {
		_ = j.console.Flush() // the status tells enough
	}
	fmt.Fprintf(os.Stderr, "%s: cut short by --timeout, in the middle of a slow search\n", j.console.name)
	os.Exit(statusTrouble)
}

func (j *job) timedOut() bool {
	_, ok := errors.AsType[timeUp](context.Cause(j.ending))
	return ok
}

// cutShort is the error of an input that has an end, and was not read to it.
func (j *job) cutShort() error { return fmt.Errorf("cut short by %w", context.Cause(j.ending)) }

// An idleClock runs while everything waits for input. Searching does not count,
// and neither does waiting for the output to be read. A nil clock does nothing.
type idleClock struct {
	mu    sync.Mutex
	busy  int
	limit time.Duration
	timer *time.Timer
}

func (c *idleClock) work() { c.add(1) }

func (c *idleClock) rest() { c.add(-1) }

func (c *idleClock) add(n int) {
	if c == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.busy += n; c.busy == 0 {
		c.timer.Reset(c.limit)
	} else {
		c.timer.Stop()
	}
}

// A liveReader is an input that may keep its reader waiting. The end of the search
// is the end of the input, unless it has one of its own that is still to come.
type liveReader struct {
	source.Input
	worker *worker
}

func (r liveReader) Read(p []byte) (n int, err error) {
	w := r.worker
	if err = w.ending.Err(); err == nil {
		w.pause()
		n, err = r.Input.Read(p)
		w.resume()
	}
	switch {
	case err == nil, errors.Is(err, io.EOF), w.ending.Err() == nil:
		return n, err
	case r.Unfinished != nil && r.Unfinished():
		return n, w.cutShort()
	}
	return n, io.EOF
}

// pause is called before a worker waits for input, and resume after. Only so many
// live inputs are at work at a time, which bounds the memory that they hold when
// the output is slow.
func (w *worker) pause() {
	if w.beside {
		w.printer.Shrink()
		<-w.turns
	}
	w.idle.rest()
}

func (w *worker) resume() {
	w.idle.work()
	if w.beside {
		w.turns <- struct{}{}
	}
}
