package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/printer"
)

// After a signal, the search has flushGrace to end and put out what it has found,
// and the colour then has resetGrace to be turned off. Nobody may be reading.
const (
	flushGrace = time.Second
	resetGrace = 250 * time.Millisecond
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
		select {
		case <-signals:
		case <-time.After(flushGrace):
		}
		time.AfterFunc(resetGrace, func() { dieBy(sig) })
		if c.stdout.Lock(); colour { // it may be in the middle of a match
			_, _ = os.Stdout.WriteString(printer.Reset)
		}
		dieBy(sig)
	}()
	return ctx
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
