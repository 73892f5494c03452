package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// After a signal, the search ends and puts out what it has found. That may take as
// long as the output keeps flowing, but nobody may be reading it, and a person at a
// terminal has seen enough.
const (
	stallGrace    = 3 * time.Second
	terminalGrace = time.Second
	resetGrace    = 250 * time.Millisecond // for turning the colour off
)

// sameSignal is how soon after a signal another is taken for a copy of it. timeout(1) sends one to
// the process and one to its group.
const sameSignal = 100 * time.Millisecond

// An interrupted is the cause of an ending by a signal.
type interrupted struct{ signal os.Signal }

func (i interrupted) Error() string { return i.signal.String() }

// quickSearch is how long a search of files may run before signals are caught. Catching them
// starts two threads, which a short search can do without. Until then, a signal ends the
// process at once, and no input is lost by that.
const quickSearch = 100 * time.Millisecond

// untilSignal returns a context that SIGINT and SIGTERM end.
func (c *console) untilSignal(config *pipeline.Config, colour bool) context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	ending := []os.Signal{os.Interrupt, syscall.SIGTERM}
	switch {
	case config.Converter.Program != "": // which must be ended, whatever ends this process
		signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
		c.catchSignals(cancel, colour, append(ending, syscall.SIGHUP, syscall.SIGQUIT))
	case colour || !readsOnlyFiles(config):
		c.catchSignals(cancel, colour, ending)
	default:
		time.AfterFunc(quickSearch, func() { c.catchSignals(cancel, colour, ending) })
	}
	return ctx
}

// obeyClosedPipe ends the process by SIGPIPE if that was put off for the converters' sake.
func obeyClosedPipe(err error) {
	if errors.Is(err, syscall.EPIPE) {
		signal.Reset(syscall.SIGPIPE)
		_, _ = os.Stdout.WriteString("\n") // only a write makes Go's runtime obey it
	}
}

// readsOnlyFiles reports whether the operands are a few regular files and directories.
func readsOnlyFiles(config *pipeline.Config) bool {
	const few = 16
	isOther := func(s source.Source) bool {
		if !s.Info().IsPath {
			return true
		}
		info, err := os.Stat(s.Info().Name)
		return err == nil && !info.Mode().IsRegular() && !info.IsDir()
	}
	return config.Follow == source.FollowNothing && len(config.Sources) <= few && !slices.ContainsFunc(config.Sources, isOther)
}

// catchSignals calls cancel when a signal comes. If the process does not then end by itself,
// it is ended. Temporary files have no names, so none is left.
func (c *console) catchSignals(cancel context.CancelCauseFunc, colour bool, ending []os.Signal) {
	signals := make(chan os.Signal, 1)
	for _, sig := range ending {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	go func() {
		sig := <-signals
		cancel(interrupted{sig})
		dropSignals(signals, sameSignal)
		c.awaitStall(signals)
		time.AfterFunc(resetGrace, func() { dieBy(sig) })
		if !c.terminal && !c.complete.Load() {
			fmt.Fprintf(os.Stderr, "%s: %v: the output is cut short\n", c.name, sig)
		}
		c.stdout.Lock()
		if colour { // it may be in the middle of a match
			_, _ = os.Stdout.WriteString(output.Reset)
		}
		dieBy(sig)
	}()
}

// dropSignals returns after some time, in which signals have no effect.
func dropSignals(signals <-chan os.Signal, during time.Duration) {
	end := time.After(during)
	for {
		select {
		case <-signals:
		case <-end:
			return
		}
	}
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
		c.complete.Store(true)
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
