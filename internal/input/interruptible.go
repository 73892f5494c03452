package input

import (
	"context"
	"io"
)

// Interruptible returns a reader whose reads end with ctx, for any reader. Each read is made
// on another goroutine, into a buffer of its own. One that is interrupted is left to
// return when it can, and its bytes are lost.
func Interruptible(ctx context.Context, r io.Reader) io.ReadCloser {
	return io.NopCloser(&interruptible{ctx: ctx, reader: r, done: make(chan readResult, 1)})
}

type interruptible struct {
	ctx    context.Context
	reader io.Reader
	buffer []byte
	done   chan readResult
}

type readResult struct {
	n   int
	err error
}

func (r *interruptible) Read(p []byte) (int, error) {
	if err := context.Cause(r.ctx); err != nil {
		return 0, err
	}
	if len(r.buffer) < len(p) {
		r.buffer = make([]byte, len(p))
	}
	buffer := r.buffer[:len(p)]
	go func() {
		n, err := r.reader.Read(buffer)
		r.done <- readResult{n, err}
	}()
	select {
	case result := <-r.done:
		return copy(p, buffer[:result.n]), result.err
	case <-r.ctx.Done():
		return 0, context.Cause(r.ctx)
	}
}
