package cli

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/pipeline"
)

// A timeoutError is the cause of an ending by --timeout.
type timeoutError struct{}

func (timeoutError) Error() string { return "--timeout" }

func (timeoutError) Unwrap() error { return context.DeadlineExceeded }

// withTimeout returns a context that ends after the given time, unless that is zero.
func withTimeout(ctx context.Context, limit time.Duration, run *pipeline.Run, console *console) context.Context {
	if limit == 0 {
		return ctx
	}
	ctx, end := context.WithCancelCause(ctx)
	time.AfterFunc(limit, func() {
		end(timeoutError{})
		enforceTimeout(run, console)
	})
	return ctx
}

// enforceTimeout ends the process if the search does not end by itself. That stops
// only between reads, and with a pattern that has very many states, one may take
// minutes. Output that is flowing, or waits for its reader, has all the time it needs.
func enforceTimeout(run *pipeline.Run, console *console) {
	out := &console.stdout
	for {
		before := out.written.Load()
		time.Sleep(stallGrace)
		if out.written.Load() == before && out.TryLock() {
			out.Unlock()
			break
		}
	}
	run.Console().TryFlush()
	fmt.Fprintf(os.Stderr, "%s: cut short by --timeout, in the middle of a slow search\n", console.name)
	os.Exit(statusTrouble)
}
