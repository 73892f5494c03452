package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"
	"syscall"

	"github.com/sgrep/sgrep/internal/fsys"
	"github.com/sgrep/sgrep/internal/printer"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
	"github.com/sgrep/sgrep/walk"
)

var errInputIsOutput = errors.New("input file is also the output")

// A worker searches one input after another, on one thread.
type worker struct {
	*job
	out     *walk.Output
	printer *printer.Printer
	sink    stream.Sink

	// Method values that are made once, and not for each input.
	flushConsole, separate func() error

	// The present input.
	name    string
	printed bool // whether any of its lines was

	err error // from the output; it ends the walk
}

func (j *job) newWorker(out *walk.Output) walk.Visit {
	w := &worker{job: j, out: out, printer: printer.New(out, j.format), flushConsole: j.console.Flush, separate: j.beginGroup}
	w.sink = stream.Sink{Idle: w.flush, GaveUp: w.gaveUp}
	switch {
	case j.report != reportLines:
	case j.format.Separate || j.lineBuffered:
		w.sink.Line = w.line
	default:
		w.sink.Line = w.printer.Line
	}
	return w.visit
}

func (w *worker) visit(ctx context.Context, entry *walk.Entry) error {
	stdin := entry.Root && entry.Path == stdinOperand
	switch w.name, w.printed = entry.Path, false; {
	case stdin:
		w.name = w.label
	case w.implicitDot:
		w.name = strings.TrimPrefix(w.name, "./")
	}
	if entry.Err == nil && !entry.Type.IsRegular() {
		// It may not be there to read twice, and may keep us waiting.
		if w.err = w.out.AwaitTurn(); w.flush() != nil {
			return w.err
		}
	}

	var (
		input fs.File = os.Stdin
		err   error
	)
	if !stdin {
		if input, err = entry.Open(); err == nil {
			defer input.Close()
		}
	}
	if err == nil {
		err = w.begin(input, w.names == always || w.names == automatic && !entry.Root)
	}
	if err != nil {
		w.complain(err)
		return w.err
	}
	var result stream.Result
	if stdin {
		result, err = w.searchStdin(ctx)
	} else {
		result, err = w.search(ctx, input)
	}
	if err == nil && entry.Type.IsDir() {
		err = syscall.EISDIR // it was not read, under -m0
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	w.conclude(result, err)
	cutShort := result.Hidden || w.report == reportNothing && result.Selected > 0 && w.maxCount < 0
	if stdin && cutShort && result.Selected != w.maxCount && w.flush() == nil {
		skipRestOfStdin()
	}
	return w.err
}

// begin readies the printer. It spends a stat only where a flag needs one.
func (w *worker) begin(input fs.File, named bool) error {
	size := int64(math.MaxInt64)
	if w.output != nil || w.format.AlignTabs {
		info, err := input.Stat()
		switch {
		case err != nil:
			return err
		case w.output != nil && fsys.Same(info, w.output):
			return errInputIsOutput
		case info.Mode().IsRegular():
			size = info.Size()
		}
	}
	w.printer.Begin(w.name, named, size)
	return nil
}

func (w *worker) search(ctx context.Context, input io.Reader) (stream.Result, error) {
	if w.searcher == nil {
		return stream.Result{}, nil
	}
	return w.searcher.Search(ctx, input, w.sink)
}

// conclude prints what is said of an input as a whole.
func (w *worker) conclude(result stream.Result, err error) {
	if w.inOrder(nil); w.err != nil {
		return // err is only an echo of that
	}
	if err != nil {
		w.complain(err)
	}
	selected := result.Selected > 0
	if selected {
		w.selected.Store(true)
	}
	switch {
	case w.report == reportCount:
		w.printer.Count(result.Selected)
	case w.report == reportSelected && selected, w.report == reportUnselected && !selected:
		w.printer.Name()
	case w.report == reportStatus && selected:
		w.inOrder(func() error { return errAnswered })
	case w.noticeBinary && (result.Hidden || w.printer.Withheld()):
		message := w.name + ": binary file matches"
		w.inOrder(func() error {
			w.console.message(message)
			w.grouped = true // as for GNU grep
			return nil
		})
	}
	w.inOrder(nil)
}

// inOrder has f, unless it is nil, called after all that has been printed.
func (w *worker) inOrder(f func() error) {
	if w.err == nil {
		w.err = w.printer.Flush()
	}
	if w.err == nil && f != nil {
		w.err = w.out.InTurn(f)
	}
}

// flush sends what has been printed all the way out.
func (w *worker) flush() error {
	w.inOrder(w.flushConsole)
	return w.err
}

// line is the printer's Line, with what context and --line-buffered add.
func (w *worker) line(line *stream.Line) error {
	if w.format.Separate && !w.printed {
		w.printed = true
		w.inOrder(w.separate)
	}
	if w.err == nil {
		w.err = w.printer.Line(line)
	}
	if w.lineBuffered {
		w.inOrder(nil)
	}
	return w.err
}

func (w *worker) gaveUp(line int64, err *search.LimitError) error {
	w.fail(fmt.Sprintf("%s:%d: %v", w.name, line, err), true)
	return w.err
}

// complain reports why the input could not be searched to its end.
func (w *worker) complain(err error) {
	message := w.name + ": " + describe(err)
	switch {
	case errors.Is(err, stream.ErrLineTooLong):
		w.fail(message+"; raise --max-line-size, or search a file", true)
	case !errors.Is(err, walk.ErrLoop):
		w.fail(message, !w.noMessages)
	case !w.noMessages: // nothing is lost by not going round again
		message = w.name + ": warning: " + err.Error()
		w.inOrder(func() error {
			w.console.message(message)
			return nil
		})
	}
}

func (w *worker) fail(message string, show bool) {
	w.inOrder(func() error {
		if w.trouble = true; show {
			w.console.message(message)
		}
		return nil
	})
}
