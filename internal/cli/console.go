package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A console is standard output, buffered, and standard error, in step with it.
// One goroutine at a time may use it.
type console struct {
	*bufio.Writer
	name        string // of the program, for messages
	stdout      stdout
	info        fs.FileInfo // of standard output, or nil
	terminal    bool
	errTerminal bool    // whether standard error is one
	hints       *hinter // nil if none are given

	complete atomic.Bool // whether all has been written, after a signal
}

// stdout is the unbuffered output. Its lock is held during a write, and for good
// once a signal has come.
type stdout struct {
	sync.Mutex
	written atomic.Int64

	// The status line on standard error is erased before anything else is written.
	statusShown, statusEnded bool
	lastWrite                time.Time
}

// A writeError is a failure to write the output.
type writeError struct{ cause error }

func (e writeError) Error() string { return "write error: " + fsys.Describe(e.cause) }

func (e writeError) Unwrap() error { return e.cause }

// Write does not return if the pipe is closed: the runtime ends the process with
// SIGPIPE, quietly, as GNU grep ends.
func (s *stdout) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	s.eraseStatus()
	fsys.Carry(os.Stdout, s.written.Load(), len(p))
	n, err := os.Stdout.Write(p)
	s.written.Add(int64(n))
	s.lastWrite = time.Now()
	if err != nil {
		return n, writeError{err}
	}
	return n, nil
}

func newConsole(name string) *console {
	c := &console{name: name, errTerminal: term.IsTerminal(int(os.Stderr.Fd()))}
	// Smaller than a worker's buffer, which therefore passes without a copy.
	c.Writer = bufio.NewWriterSize(&c.stdout, 32<<10)
	if info, err := os.Stdout.Stat(); err == nil {
		c.info = info
		c.terminal = info.Mode()&fs.ModeCharDevice != 0 && term.IsTerminal(int(os.Stdout.Fd()))
	}
	return c
}

// discards reports whether the output goes to the null device.
func (c *console) discards() bool {
	if c.info == nil || c.terminal || c.info.Mode()&fs.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err == nil && os.SameFile(c.info, null)
}

// regularFile describes the output if it is one, and is nil otherwise.
func (c *console) regularFile() fs.FileInfo {
	if c.info != nil && c.info.Mode().IsRegular() {
		return c.info
	}
	return nil
}

// message writes a line on standard error, after the output so far.
func (c *console) message(text string) {
	_ = c.Flush() // a failure is kept, and reported at the end
	c.stdout.Lock()
	defer c.stdout.Unlock()
	c.stdout.eraseStatus()
	if c.errTerminal {
		text = string(output.AppendEscaped(nil, text))
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", c.name, text)
}

// setStatus shows a line that the next output erases. It holds off while output is
// flowing, which a program at the other end of a pipe may be showing.
func (c *console) setStatus(text string) {
	c.stdout.Lock()
	defer c.stdout.Unlock()
	if !c.stdout.statusEnded && time.Since(c.stdout.lastWrite) > progressTick {
		fmt.Fprintf(os.Stderr, "\r%s: %s\x1b[K\r", c.name, text)
		c.stdout.statusShown = true
	}
}

func (c *console) endStatus() {
	c.stdout.Lock()
	defer c.stdout.Unlock()
	c.stdout.eraseStatus()
	c.stdout.statusEnded = true
}

func (s *stdout) eraseStatus() {
	if s.statusShown {
		fmt.Fprint(os.Stderr, "\x1b[K")
		s.statusShown = false
	}
}

// fatal reports the error that ends the run.
func (c *console) fatal(err error) {
	if err.Error() != "" && !errors.Is(err, syscall.EPIPE) {
		c.message(err.Error())
	}
	if fault, ok := errors.AsType[*patternError](err); ok {
		fmt.Fprint(os.Stderr, fault.illustration())
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(os.Stderr, "Usage: %s %s\nTry '%[1]s --help' for more information.\n", c.name, synopsis)
	}
}
