package cli

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/printer"
)

// signalGrace is how long a signal waits for output that nobody is reading.
const signalGrace = 250 * time.Millisecond

// resetColourOnSignal sees to it that an interrupt in the middle of a match does
// not leave the terminal red. The process still ends by the signal, so that the
// shell knows. Nothing else needs cleaning up: temporary files have no names.
func (c *console) resetColourOnSignal() {
	signals := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	go func() {
		sig := <-signals
		reset := make(chan struct{})
		go func() {
			c.stdout.Lock()
			_, _ = os.Stdout.WriteString(printer.Reset)
			close(reset)
		}()
		select {
		case <-reset:
		case <-time.After(signalGrace):
		}
		dieBy(sig)
	}()
}

func dieBy(sig os.Signal) {
	signal.Reset(sig)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(sig) == nil {
		time.Sleep(time.Second) // it arrives on some other thread
	}
	os.Exit(statusTrouble)
}
