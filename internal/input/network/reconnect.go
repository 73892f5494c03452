package network

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// The pause before another attempt doubles from the first to the last of these.
const (
	minPause = 100 * time.Millisecond
	maxPause = 10 * time.Second
)

// A backOff is the length of the latest pause. Zero starts afresh.
type backOff time.Duration

func (b *backOff) next() time.Duration {
	*b = backOff(min(max(2*time.Duration(*b), minPause), maxPause))
	return time.Duration(*b)
}

// Sleep reports whether ctx lasted for the whole time.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}

// A redialler reads one connection after another. The end of each ends a line.
type redialler struct {
	ctx      context.Context
	name     string
	dial     func() (io.ReadCloser, error)
	reporter input.Reporter

	conn  io.ReadCloser
	ended error // why conn is of no more use, if so
	pause backOff
	input.LineEnder
}

// keepDialling returns once it has a first connection.
func (d *Dialer) keepDialling(ctx context.Context, name string, dial func() (io.ReadCloser, error)) (io.ReadCloser, error) {
	r := &redialler{ctx: ctx, name: name, dial: dial, reporter: d.Reporter, LineEnder: input.LineEnder{Terminator: d.Terminator}}
	var err error
	r.conn, err = dial()
	if err != nil {
		err = r.redial(err)
		if err != nil {
			return nil, err
		}
	}
	return r, nil
}

// redial tries until it succeeds, or there is no point. Then it returns the latest cause.
func (r *redialler) redial(cause error) error {
	for !IsFinal(cause) && r.ctx.Err() == nil {
		pause := r.pause.pauseAfter(cause)
		r.reporter.Notice(r.name, fmt.Sprintf("%v; reconnecting in %v", cause, pause))
		if !Sleep(r.ctx, pause) {
			break
		}
		conn, err := r.dial()
		if err == nil {
			r.conn = conn
			r.ended = nil
			r.reporter.Notice(r.name, "connected")
			return nil
		}
		cause = err
	}
	return cause
}

var errClosed = errors.New("connection closed")

func (r *redialler) Read(p []byte) (n int, _ error) {
	for n == 0 {
		if r.ended == nil {
			n, r.ended = r.conn.Read(p)
			r.Saw(p[:n])
			if n > 0 {
				r.pause = 0 // a peer that only accepts and hangs up does not count
			}
			continue
		}
		n = r.EndLine(p)
		if n > 0 {
			break
		}
		r.conn.Close()
		cause := errClosed
		switch _, busy := errors.AsType[busyError](r.ended); {
		case busy, IsFinal(r.ended):
			cause = r.ended
		case !errors.Is(r.ended, io.EOF) && r.ctx.Err() == nil:
			r.reporter.Trouble(r.name, r.ended) // what was on its way is lost
		}
		if err := r.redial(cause); err != nil {
			return 0, err
		}
	}
	return n, nil
}

func (r *redialler) Close() error { return r.conn.Close() }
