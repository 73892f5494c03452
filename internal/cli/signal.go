package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// After a signal, the search ends and puts out what it has found. That may take as
// long as the output keeps flowing, but nobody may be reading it, and a person at a
// terminal has seen enough.
const (
	stallGrace    = 3 * time.Second
	terminalGrace = time.Second
	resetGrace    = 250 * time.Millisecond // for turning the colour off
)

// An interrupted is the cause of an ending by a signal.
type interrupted struct{ signal os.Signal }

func (i interrupted) Error() string { return i.signal.String() }

// untilSignal returns a context that SIGINT and SIGTERM end. If the process does not
// then end by itself, it is ended. Temporary files have no names, so none is left.
func (c *console) untilSignal(colour bool) context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	go func() {
		sig := <-signals
		cancel(interrupted{sig})
		c.awaitStall(signals)
		time.AfterFunc(resetGrace, func() { dieBy(sig) })
		if !c.terminal {
			fmt.Fprintf(os.Stderr, "%s: %v: the output is cut short\n", c.name, sig)
		}
		c.stdout.Lock()
		if colour { // it may be in the middle of a match
			_, _ = os.Stdout.WriteString(output.Reset)
		}
		dieBy(sig)
	}()
	return ctx
}

// awaitStall returns when the process has had its time, or a second signal comes.
func (c *console) awaitStall(signals <-chan os.Signal) {
	grace := stallGrace
	if c.terminal {
		grace = terminalGrace
	}
	for {
		before := c.stdout.written.Load()
		select {
		case <-signals:
			return
		case <-time.After(grace):
		}
		if c.terminal || c.stdout.written.Load() == before {
			return
		}
	}
}

// obeySignal ends the process if a signal has ended ctx. It dies by that signal, so
// that the shell knows.
func (c *console) obeySignal(ctx context.Context) {
	if cause, ok := errors.AsType[interrupted](context.Cause(ctx)); ok {
		_ = c.Flush() // the status tells enough
		dieBy(cause.signal)
	}
}

func dieBy(sig os.Signal) {
	signal.Reset(sig)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(sig) == nil {
		time.Sleep(time.Second) // it arrives on some other thread
	}
	os.Exit(statusTrouble)
}
