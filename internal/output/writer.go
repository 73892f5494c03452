package output

import (
	"io"

	"github.com/sgrep/sgrep/internal/budget"
)

// maxWaiting is the most bytes of values that wait for their turn. With twice as much, which the
// walk holds of text, a merge of seven large logs took 60 MiB.
const maxWaiting = budget.WaitingValues

// An Order puts what one worker writes in its place among the output of the others. A
// [walk.Output] is one.
type Order interface {
	io.Writer

	// InTurn calls f when all that comes before has been written, perhaps later.
	InTurn(f func() error) error

	// AwaitTurn returns when all that comes before has been written.
	AwaitTurn() error
}

// AsItComes is the order of a live input, which never waits for another.
type AsItComes struct{ *LineWriter }

// InTurn implements [Order].
func (AsItComes) InTurn(f func() error) error { return f() }

// AwaitTurn implements [Order].
func (AsItComes) AwaitTurn() error { return nil }

// A Writer collects one worker's output, and passes it on in order. After an error it
// drops all output, and each method that returns an error returns that one.
type Writer struct {
	Buffer
	order  Order
	lines  *LineWriter // that order writes to
	shared *Shared     // that those go to

	// Pending, if set, passes on the values that a sink has gathered. It is called before each
	// message and each flush.
	Pending func()
}

// NewWriter returns a writer for an order that ends in lines.
func NewWriter(order Order, lines *LineWriter) *Writer {
	return &Writer{Buffer: Buffer{w: order, limit: bufferSize}, order: order, lines: lines, shared: lines.shared}
}

// InOrder has f called after all that has been printed, with the console's lock.
func (w *Writer) InOrder(f func() error) {
	if w.Pending != nil {
		w.Pending()
	}
	if w.flush() == nil {
		w.err = w.order.InTurn(func() error { return w.lines.withLock(f) })
	}
}

// Pass has values delivered in the order of the output, with the console's lock. They take size
// bytes until then. If too much is waiting already, so does the worker.
func (w *Writer) Pass(size int, deliver func() error) error { return w.pass(size, true, deliver) }

// pass keeps the lock unless the values end a line.
func (w *Writer) pass(size int, endsLine bool, deliver func() error) error {
	if w.err == nil && w.shared.waiting.Add(int64(size)) > maxWaiting {
		w.err = w.order.AwaitTurn()
	}
	if w.err != nil {
		return w.err
	}
	w.err = w.order.InTurn(func() error {
		w.lines.lock()
		err := deliver()
		w.shared.waiting.Add(-int64(size))
		if endsLine || err != nil {
			w.lines.Release()
		}
		return err
	})
	return w.err
}

func (w *Writer) beginGroup() { w.InOrder(w.shared.beginGroup) }

// MarkGroup has what has just been printed count as a group of lines, so that the next is parted from it.
func (w *Writer) MarkGroup() {
	w.InOrder(func() error {
		w.shared.grouped = true
		return nil
	})
}

// ReportBinary notes that an input has a selected line that is not given.
func (w *Writer) ReportBinary(name string) {
	w.InOrder(func() error {
		w.shared.grouped = true // as for GNU grep
		w.shared.report(Message{Input: name, Err: ErrBinaryMatches})
		return nil
	})
}

// Report has a message shown after all that has been printed.
func (w *Writer) Report(m Message) {
	w.InOrder(func() error {
		w.shared.report(m)
		return nil
	})
}

// Flush sends what has been printed all the way out.
func (w *Writer) Flush() error {
	w.InOrder(w.shared.console.Flush)
	return w.err
}

// AwaitTurn returns when the output of all earlier inputs has been flushed.
func (w *Writer) AwaitTurn() error {
	if w.err == nil {
		w.err = w.order.AwaitTurn()
	}
	return w.Flush()
}

// Shrink lets go of a large buffer that is empty, for a worker that may be idle for long.
func (w *Writer) Shrink() {
	if len(w.buf) == 0 && cap(w.buf) > idleBuffer {
		w.buf = nil
	}
}
