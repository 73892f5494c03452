package output

import (
	"io"
	"sync"
	"sync/atomic"
)

// A Console is where the output and the messages go. One goroutine at a time uses it.
type Console interface {
	io.Writer
	Flush() error

	// Report shows a message, after the output so far.
	Report(Message)
}

// Shared is a console that several goroutines use, each through a [LineWriter].
type Shared struct {
	console Console
	opts    *Options
	waiting atomic.Int64 // the bytes of values that have been passed and not delivered

	mu      sync.Mutex // guards the console and the fields below
	grouped bool       // whether a group of lines has been printed
	failed  int64      // the number of failures that have been reported
}

// NewShared returns a console for all workers of a run.
func NewShared(console Console, opts *Options) *Shared { return &Shared{console: console, opts: opts} }

// BetweenLines calls f while no line is being written.
func (s *Shared) BetweenLines(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f()
}

// TryFlush flushes the console, unless a line is being written.
func (s *Shared) TryFlush() {
	if s.mu.TryLock() {
		defer s.mu.Unlock()
		_ = s.console.Flush() // the console keeps its error
	}
}

// Report shows a message at once, between two lines.
func (s *Shared) Report(m Message) { s.BetweenLines(func() { s.report(m) }) }

// Failures returns the number of failures that have been reported.
func (s *Shared) Failures() (n int64) {
	s.BetweenLines(func() { n = s.failed })
	return n
}

// The methods below need the lock.

func (s *Shared) report(m Message) {
	if m.Failure {
		s.failed++
	}
	s.console.Report(m)
}

func (s *Shared) write(p []byte) (int, error) {
	n, err := s.console.Write(p)
	if s.opts.LineBuffered && err == nil {
		err = s.console.Flush()
	}
	return n, err
}

// beginGroup writes what parts the first lines of an input from those of the inputs
// before. Only in the order of the output is it known whether there were any.
func (s *Shared) beginGroup() (err error) {
	switch format := &s.opts.Format; {
	case !s.grouped:
	case format.Heading:
		_, err = s.write(format.appendNewline(nil))
	default:
		_, err = s.write(format.appendSeparator(nil))
	}
	s.grouped = true
	return err
}

// A LineWriter is one goroutine's use of a shared console. It holds the lock from the
// first byte of a line to the last, so that the output of several interleaves by whole
// lines, however long.
type LineWriter struct {
	shared *Shared
	locked bool
}

// NewLineWriter returns a writer that one goroutine at a time may use.
func (s *Shared) NewLineWriter() *LineWriter { return &LineWriter{shared: s} }

func (w *LineWriter) lock() {
	if !w.locked {
		w.shared.mu.Lock()
		w.locked = true
	}
}

// Release lets others write, also if the last line was cut short.
func (w *LineWriter) Release() {
	if w.locked {
		w.locked = false
		w.shared.mu.Unlock()
	}
}

// Write implements [io.Writer].
func (w *LineWriter) Write(p []byte) (int, error) {
	w.lock()
	n, err := w.shared.write(p)
	if err != nil || n > 0 && p[n-1] == w.shared.opts.Format.lineEnd() {
		w.Release()
	}
	return n, err
}

// Flush flushes the console.
func (w *LineWriter) Flush() error { return w.withLock(w.shared.console.Flush) }

func (w *LineWriter) withLock(f func() error) error {
	w.lock()
	defer w.Release()
	return f()
}
