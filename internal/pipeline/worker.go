package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/search"
)

// A worker takes one input after another through the pipeline: it decodes the input,
// selects its lines, and has its sink print them.
type worker struct {
	stages *stages
	life   *lifetime
	out    *output.Writer
	sink   output.Sink
	waiter waiter
	index  indexUser

	lines   stage.Sink // the sink's functions, and the worker's own
	accepts func(head []byte) bool
	flush   func() error
	name    string // of the input whose lines are being selected
	failure error  // the latest that has been reported
}

func newWorker(s *stages, out *output.Writer, sink output.Sink) *worker {
	w := &worker{stages: s, life: s.life, out: out, sink: sink, waiter: waiter{waits: s.waits, life: s.life, out: out}}
	w.index = newIndexUser(w)
	w.accepts = w.index.accepts
	w.flush = out.Flush
	w.lines = w.sink.Lines()
	w.lines.GaveUp = func(line int64, err *search.LimitError) error {
		out.Report(output.Message{Input: w.name, Line: line, Err: err, Failure: true})
		return out.Err()
	}
	w.lines.Warn = func(line int64, reason error) error {
		if _, ok := errors.AsType[*logs.NoFieldsError](reason); ok {
			s.outcome.lacksFields.Store(true)
		}
		out.Report(output.Message{Input: w.name, Line: line, Err: reason})
		return out.Err()
	}
	return w
}

// search searches an input of any kind, and leaves it open.
func (w *worker) search(in *input.Input) stage.Result {
	if forbidden := w.stages.forbidden; forbidden != nil && in.Info != nil && fsys.Same(in.Info, forbidden) {
		w.fail(in.Name, ErrInputIsOutput)
		return stage.Result{}
	}
	ctx := w.life.ending
	w.index.begin(in)
	if in.File != nil && !w.stages.decoding.Promised(in.Path) && !w.stages.decoding.EndsWithArchive(in.File) {
		// Most files are plain text, as the first block that the search reads anyway shows.
		result, err := w.selectLines(ctx, in, w.accepts)
		if !errors.Is(err, stage.ErrDeclined) {
			w.finish(in, result, err)
			return result
		}
	}
	if in.File != nil && w.index.helps(false) {
		return w.index.search(ctx, in)
	}
	raw := *in
	if in.Pace != input.Ready {
		raw.ReadCloser = w.waiter.reader(in)
		if holder, ok := w.sink.(output.Holder); ok && w.stages.following && in.Pace == input.OneOfMany {
			raw.ReadCloser = &backlogReader{ReadCloser: raw.ReadCloser, unfinished: in.Unfinished, holder: holder}
		}
		ctx = w.life.aborted // the end of the run only ends the reader
	}
	raw.ReadCloser = w.stages.meter.reader(raw.ReadCloser)
	skip := filefilter.Kept
	if in.Operand && in.Path != "" && in.File == nil && w.stages.decoding.Archives { // a pipe could not be looked into
		skip = w.stages.filter.OnlyAsArchive(in.Path, true)
	}
	return w.decodeAndSearch(ctx, &raw, &w.stages.decoding, skip)
}

// decodeAndSearch searches what an input holds. If that is not an archive, and there is a
// reason to skip it, it is skipped.
func (w *worker) decodeAndSearch(ctx context.Context, in *input.Input, decoding *decode.Options, skip filefilter.Reason) (result stage.Result) {
	content, err := decoding.Open(in)
	if err != nil {
		w.finishUnread(in, err)
		return result
	}
	defer content.Close()
	defer w.noteTrailing(content)
	isArchive := content.Archive != nil
	switch {
	case in.Part.From > 0 && (!content.Verbatim || isArchive):
		w.finishUnread(in, nil) // it cannot be cut, and belongs to the part that has its start
		return result
	case isArchive:
		w.searchArchive(ctx, content, skip)
		return result
	case (!content.Damaged || !filefilter.NamedLikeArchive(in.Name)) && w.stages.filter.Skip(skip):
		return result
	case content.Framed && w.stages.framing:
		content.ReadCloser = decode.Unframe(content.ReadCloser, w.stages.terminator)
	}
	if content.Unicode && w.stages.bytePattern {
		w.out.Report(output.Message{Input: in.Name, Err: ErrDecodedToUTF8})
	}
	result, err = w.selectLines(ctx, &content.Input, nil)
	if errors.Is(err, unpack.ErrCompressed) && result.Lines > 0 {
		err = fmt.Errorf("%w, after line %d", err, result.Lines)
	}
	result.End += int64(content.Skipped)
	if !content.Verbatim {
		result.End = 0 // it is no place in the input
	}
	w.finish(in, result, err)
	return result
}

func (w *worker) noteTrailing(content *decode.Content) {
	if content.Trailing() && !w.stopped() {
		w.out.Report(output.Message{Input: content.Name, Err: unpack.ErrTrailing})
	}
}

// selectLines gives the sink the selected lines of a text. If accept is set, it may decline a file.
func (w *worker) selectLines(ctx context.Context, in *input.Input, accept func(head []byte) bool) (stage.Result, error) {
	w.name = in.Name
	w.sink.Begin(in)
	if w.stages.searcher == nil {
		return stage.Result{}, nil
	}
	sink, text := w.lines, io.Reader(in.ReadCloser)
	if in.File != nil {
		text = in.File
		sink.Accept = accept
		sink.Progress = w.stages.meter.count
		sink.Idle = w.flush // a file of /proc may turn out to wait
	}
	if in.File != nil && w.stages.last != nil {
		return w.stages.last.search(ctx, in, sink)
	}
	what := stage.Input{Reader: text, Name: in.Name, Named: in.Operand, Changed: in.Changed, From: in.Part.From, To: in.Part.To, Alone: in.Fetched, Overlap: w.overlap(in)}
	if in.File == nil {
		what.Earlier = in.Earlier
		what.Outline = w.index.shortcut.outline
		defer w.index.end()
	}
	return w.stages.searcher.SearchInput(ctx, what, sink)
}

// list has the sink take an input as selected, without a search.
func (w *worker) list(in *input.Input) {
	if selected := &w.stages.outcome.selected; !selected.Load() { // a store would take the memory from the other cores
		selected.Store(true)
	}
	w.sink.Begin(in)
	w.sink.End(stage.Result{Selected: 1})
}

// stopped reports whether nothing more is wanted of this worker.
func (w *worker) stopped() bool { return w.out.Err() != nil || w.life.aborted.Err() != nil }

// finishUnread is finish for an input that has not been searched.
func (w *worker) finishUnread(in *input.Input, err error) {
	w.sink.Begin(in)
	w.finish(in, stage.Result{}, err)
}

// finish prints what is said of an input as a whole, whose search has ended with err.
func (w *worker) finish(in *input.Input, result stage.Result, err error) {
	if w.stopped() {
		return // err is only an echo of that
	}
	if result.Unsorted && in.Part.From == 0 {
		w.out.Report(output.Message{Input: in.Name, Err: ErrUnsorted})
	}
	if err != nil {
		w.fail(in.Name, err)
	}
	outcome := w.stages.outcome
	outcome.add(w.sink.End(result))
	if result.Skipped {
		outcome.skip(filefilter.Binary)
	}
	if result.NotUTF8 {
		name := in.Name
		w.out.InOrder(func() error {
			outcome.notUTF8 = cmp.Or(outcome.notUTF8, name)
			return nil
		})
	}
}

// fail reports why an input could not be searched to its end.
func (w *worker) fail(name string, err error) {
	w.failure = err
	if !w.life.ended(err) {
		w.out.Report(failure(w.stages.filter.Rules, name, err))
		return
	}
	// The files after it are not searched either, and a count would be wrong.
	w.out.Report(failure(w.stages.filter.Rules, name, source.CutShort(w.life.ending)))
	w.out.InOrder(func() error { return errStopped })
}
