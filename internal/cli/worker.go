package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
	"github.com/sgrep/sgrep/walk"
)

var errInputIsOutput = errors.New("input file is also the output")

// An output puts a worker's output in its place among that of the others. See
// [walk.Output].
type orderedWriter interface {
	io.Writer
	InTurn(func() error) error
	AwaitTurn() error
}

// A worker searches one input after another, and says what came of each.
type worker struct {
	*job
	out     orderedWriter
	voice   *voice // that out speaks with
	beside  bool   // whether it runs beside the walk, not in it
	printer output.Printer
	sink    stream.Sink
	parted  bool // whether something goes between the lines of two inputs
	isPlain func(head []byte) bool

	// The present input.
	name    string
	changed time.Time // zero unless it is a file, and that matters
	part    part
	printed bool // whether any of its lines was
	archive bool // whether it is one, whose members have been dealt with
	matches int64
	credit  int64        // 1 while the last selected line or record has been counted without a match
	tally   output.Tally // here, so that it is not allocated for each

	err error // from the output; it ends the worker
}

func (j *job) workerFor(out orderedWriter, v *voice, format output.Options) *worker {
	w := &worker{job: j, out: out, voice: v, printer: output.New(out, format), parted: format.Separate || format.Heading}
	w.isPlain = func(head []byte) bool { return !j.decoding.Needed(head) }
	w.sink = stream.Sink{Idle: w.flush, GaveUp: w.gaveUp}
	switch {
	case j.report == reportMatches:
		w.sink.Line = w.countMatches
	case j.report != reportLines:
	case w.parted || j.lineBuffered || j.countsMatches():
		w.sink.Line = w.line
	default:
		w.sink.Line = w.printer.Line
	}
	return w
}

// begin readies the printer for an input, which info describes unless it is nil.
// It reports whether that may be searched.
func (w *worker) begin(info fs.FileInfo, named bool) bool {
	size := int64(math.MaxInt64)
	if info != nil && info.Mode().IsRegular() {
		if size = info.Size(); w.output != nil && fsys.Same(info, w.output) {
			w.complain(errInputIsOutput)
			return false
		}
	}
	w.printed, w.archive, w.matches = false, false, 0
	w.printer.Begin(w.name, named, size)
	return true
}

func (w *worker) search(ctx context.Context, input io.Reader, sink stream.Sink) (stream.Result, error) {
	if w.searcher == nil {
		return stream.Result{}, nil
	}
	return w.searcher.SearchInput(ctx, stream.Input{Reader: input, Changed: w.changed, From: w.part.from, To: w.part.to}, sink)
}

// conclude prints what is said of an input as a whole.
func (w *worker) conclude(result stream.Result, err error) {
	if w.inOrder(nil); w.err == nil {
		w.err = context.Cause(w.aborted)
	}
	if w.err != nil {
		return // err is only an echo of that
	}
	if result.Unsorted && w.part.from == 0 {
		message := w.name + ": warning: not sorted by time, so all of it was searched"
		w.inOrder(func() error { return w.tell(message) })
	}
	if err != nil {
		w.complain(err)
	}
	if w.archive {
		return
	}
	selected := w.record(result)
	switch {
	case w.report == reportCount:
		w.printer.Count(result.Selected)
	case w.report == reportMatches:
		w.printer.Count(w.matches)
	case w.report == reportSelected && selected, w.report == reportUnselected && !selected:
		w.printer.Name()
	case w.report == reportStatus && selected:
		w.inOrder(func() error { return errAnswered })
	case w.binary == stream.HideBinary && (result.Hidden || w.printer.Withheld()):
		message := w.name + ": binary file matches"
		w.inOrder(func() error {
			w.grouped = true // as for GNU grep
			return w.tell(message)
		})
	}
	w.inOrder(nil)
}

// record adds an input to what is known of the run, and reports whether it had a
// selected line.
func (w *worker) record(result stream.Result) (selected bool) {
	tally := &w.tally
	*tally = output.Tally{Searches: 1, Bytes: result.Bytes, Lines: result.Lines, Selected: result.Selected, Matches: w.matches}
	if selected = result.Selected > 0; selected {
		tally.SearchesWithMatch = 1
		w.selected.Store(true)
	}
	w.printer.End(result, tally)
	w.stats.add(*tally)
	if result.Binary && w.binary == stream.SkipBinary {
		w.stats.skip(skipBinary)
	}
	if name := w.name; result.NotUTF8 {
		w.inOrder(func() error {
			w.notUTF8 = cmp.Or(w.notUTF8, name)
			return nil
		})
	}
	return selected
}

// countMatches counts a selected line or record that has no match to show as one.
func (w *worker) countMatches(line *stream.Line) error {
	if !line.Selected {
		return nil
	}
	if !line.Continues {
		w.matches, w.credit = w.matches+1, 1
	}
	for range line.Spans() {
		w.matches, w.credit = w.matches+1-w.credit, 0
	}
	return nil
}

// inOrder has f, unless it is nil, called with the floor after all that has been printed.
func (w *worker) inOrder(f func() error) {
	if w.err == nil {
		w.err = w.printer.Flush()
	}
	if w.err == nil && f != nil {
		w.err = w.out.InTurn(func() error { return w.voice.say(f) })
	}
}

// flush sends what has been printed all the way out.
func (w *worker) flush() error {
	w.inOrder(w.console.Flush)
	return w.err
}

// line is the printer's Line, with what context, figures and --line-buffered add.
func (w *worker) line(line *stream.Line) error {
	if w.countsMatches() && !w.format.Invert {
		_ = w.countMatches(line) // it cannot fail
	}
	if w.parted && !w.printed {
		w.printed = true
		w.inOrder(w.beginGroup)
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
	message := fmt.Sprintf("%s:%d: %v", w.name, line, err)
	w.inOrder(func() error { return w.fail(message, true) })
	return w.err
}

// complain reports why the input could not be searched to its end.
func (w *worker) complain(err error) {
	message, show := w.name+": "+describe(err), !w.noMessages
	cause := context.Cause(w.ending)
	switch {
	case errors.Is(err, walk.ErrLoop): // nothing is lost by not going round again
		if message = w.name + ": warning: " + err.Error(); show {
			w.inOrder(func() error { return w.tell(message) })
		}
		return
	case errors.Is(err, stream.ErrLineTooLong):
		message, show = message+"; raise --max-line-size, or search a file", true
	case w.stampAdvice(err) != "":
		message, show = message+w.stampAdvice(err), true
	case cause != nil && errors.Is(err, cause):
		// Files after it are not searched either, and a count would be wrong.
		message, show = w.name+": "+w.cutShort().Error(), w.timedOut()
		w.inOrder(func() error { return errors.Join(w.fail(message, show), errStopped) })
		return
	}
	w.inOrder(func() error { return w.fail(message, show) })
}
