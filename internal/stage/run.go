package stage

import (
	"cmp"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/internal/stage/units"
)

// A run takes the blocks of one input after another through the stages that work in order. It owns
// none of the blocks.
type run struct {
	spec      *spec
	inspector *blocks.Inspector
	sniff     int64  // how far into the input a NUL makes all of it binary
	binary    Binary // for the present input

	text     blocks.Backlog
	worker   *units.Worker
	finder   units.Finder
	selector *selector.Selector
	out      *delivery.Delivery
	warned   logs.Warned

	skipped    blocks.Position // the size of the gaps, and their lines if those were counted
	result     Result          // what the blocks have shown
	terminator [1]byte
}

func newRun(spec *spec, inspector *blocks.Inspector, w *units.Worker) *run {
	r := &run{spec: spec, inspector: inspector, worker: w, terminator: [1]byte{spec.plan.Terminator}}
	r.out = delivery.New(&r.text, newFeeder(spec, w))
	opts := selector.Options{MaxCount: spec.MaxCount, Any: spec.Any, Before: spec.Before, After: spec.After, Passthru: spec.Passthru, Functions: spec.Functions}
	opts.JoinNeighbours = spec.JoinNeighbours && !spec.Invert
	opts.FirstRun = spec.FirstRun
	opts.SelectedInContext = spec.SelectedInContext && !spec.Passthru && !spec.units.Records && !spec.units.Pattern.Multiline()
	r.selector = selector.New(opts, &r.text, w.Edges(), r.out)
	r.finder = spec.units.Kind().NewFinder(w, &units.Output{Text: &r.text, Selector: r.selector, Delivery: r.out, Warned: &r.warned})
	return r
}

func newFeeder(spec *spec, w *units.Worker) *delivery.Feeder {
	return delivery.NewFeeder(&spec.delivery, w.Filters.Main, w.Filters.Marked)
}

// begin starts on an input. If that is a file, it starts at an origin there.
func (r *run) begin(sink Sink, in *Input, file io.ReaderAt, origin int64) {
	r.result = Result{}
	r.binary = r.spec.binaryFor(in)
	r.skipped = blocks.Position{}
	r.text.Open(file, origin, r.terminator[0], r.spec.MaxLineSize)
	r.out.Reset(sink, in.Name)
	r.selector.Reset(in.Name)
	r.finder.Reset()
	r.warned.Reset()
}

// end returns the outcome of a search that has ended with err, and has left out some of the input or none.
func (r *run) end(err error, partial bool) (Result, error) {
	whole := err == nil && !partial
	if errors.Is(err, selector.ErrFinished) {
		err = nil
	}
	if err == nil {
		err = r.finder.Warn(whole)
	}
	result, size := r.result, r.out.Size()
	result.Selected = r.selector.Selected()
	result.End, result.Hidden = r.selector.Last()
	result.End = min(result.End, size)
	result.Bytes = min(r.text.Piece.Offset, size) - r.skipped.Offset
	result.Lines = r.text.Piece.Line - r.skipped.Line
	r.settleBinary(&result)
	result.NotUTF8 = result.NotUTF8 && !result.Binary

	r.text.Close()
	r.worker.Log.Close()
	r.finder.Reset()
	r.out.Reset(Sink{}, "")
	return result, err
}

// useSizes sets those of the buffers.
func (r *run) useSizes(s sizes) {
	r.sniff = int64(s.sniff)
	r.text.Limit = s.held
	r.worker.SetMaxHits(s.hits)
}

// shrink cuts down what the run holds while it waits, as one of very many.
func (r *run) shrink() error {
	r.worker.Shrink()
	r.out.Shrink()
	return r.text.Shrink()
}

// position returns how far the input has been searched.
func (r *run) position() blocks.Position {
	return blocks.Position{Offset: r.text.Piece.Offset, Line: r.text.Piece.Line}
}

func (r *run) moveTo(pos blocks.Position) {
	r.text.Piece = blocks.Piece{Offset: pos.Offset, Line: pos.Line, Terminator: r.terminator[0]}
}

func (r *run) textAfter(offset int64) io.Reader { return r.text.After(offset) }

// skipTo goes on at a later range of a file.
func (r *run) skipTo(file *ranges.File, part ranges.Range) error {
	if err := r.finder.Flush(); err != nil || r.selector.Full() {
		return cmp.Or(err, selector.ErrFinished)
	}
	at := r.position()
	start, err := file.Enter(at, part, r.spec.Numbers && r.selector.WantsLines())
	r.skipped.Offset += start.Offset - at.Offset
	r.skipped.Line += start.Line - at.Line
	r.moveTo(start.Position)
	r.text.DropBefore(start.Offset)
	r.selector.SkipTo(start.Position)
	r.out.Uncounted = start.Uncounted
	return cmp.Or(err, r.sawNUL(start.NUL))
}

// A stretch is some whole lines without a match or a NUL.
type stretch struct {
	from, to int64
	lines    int64
	notUTF8  bool
}

// passOver takes the next lines as searched.
func (r *run) passOver(s stretch) {
	if progress := r.out.Sink.Progress; progress != nil {
		progress(int(s.to - s.from))
	}
	r.result.NotUTF8 = r.result.NotUTF8 || s.notUTF8
	end := blocks.Position{Offset: s.to, Line: r.position().Line + s.lines}
	r.moveTo(end)
	r.text.DropBefore(end.Offset)
	r.selector.SkipTo(end)
}

// searchBlock searches the next block of the input. If a scanner has been at it, ahead is
// what that found.
func (r *run) searchBlock(b blocks.Block, ahead *units.Findings) error {
	if progress := r.out.Sink.Progress; progress != nil {
		progress(len(b.Data))
	}
	if r.spec.CheckUTF8 && r.selector.Selected() > 0 { // the check only explains why no line was
		r.inspector.CheckUTF8.Store(false)
	}
	r.result.NotUTF8 = r.result.NotUTF8 || b.NotUTF8
	if b.NUL < 0 || r.result.Binary {
		return r.searchPiece(b.Data, b.Lines, ahead)
	}
	return r.searchAroundNUL(b, ahead)
}

// searchChunk is searchBlock for one whose lines may be put into a batch.
func (r *run) searchChunk(c *chunk) error {
	if r.selector.WantsLines() {
		r.out.BeginBatch(&c.batch, c.block.Data, &c.found.Parsed)
	}
	err := r.searchBlock(c.block, &c.found)
	c.batched = r.out.EndBatch()
	return err
}

// searchPiece searches the next bytes of the input, which hold so many terminators.
func (r *run) searchPiece(data []byte, lines int, ahead *units.Findings) error {
	p := &r.text.Piece
	p.Data = data
	end := blocks.Position{Offset: p.End(), Line: p.Line + int64(lines)}
	err := r.finder.Search(lines, ahead)
	if err == nil {
		err = r.selector.Keep()
	}
	if err != nil && r.selector.Selected() > 0 {
		err = cmp.Or(r.selector.SendJoined(), err)
		end = p.Exact(r.selector.Next()) // what was read beyond does not count
	}
	r.moveTo(end)
	if err == nil && r.spec.Any && r.mayEndEarly() && r.finder.WillSelect() {
		r.selector.Count(1)
		return selector.ErrFinished
	}
	return err
}

// mayEndEarly reports whether a line can count before its end. Where binary input is
// skipped, a NUL later in the line would undo its match. A file can be read on to see
// that, and a stream is judged by what has arrived.
func (r *run) mayEndEarly() bool {
	return r.binary != SkipBinary || !r.text.InFile() && !r.result.Binary
}

// finish ends an input whose reading has ended with readErr. What was read before an error is
// searched to its end too.
func (r *run) finish(readErr error) error {
	r.out.EndAt(r.text.Piece.Offset)
	var missing []byte
	if r.finder.MidLine() {
		missing = r.terminator[:]
	}
	if err := r.endText(missing); err != nil {
		return err
	}
	if errors.Is(readErr, io.EOF) {
		return r.conclude(true)
	}
	if err := r.conclude(false); err != nil && !errors.Is(err, selector.ErrFinished) {
		return err
	}
	return readErr
}

// endText searches a terminator that the input lacks, if any, and settles what was waiting for more text.
func (r *run) endText(terminator []byte) error {
	if waiting := r.finder.EndAt(r.text.Piece.Offset); !waiting && terminator == nil {
		return nil
	}
	return r.searchPiece(terminator, len(terminator), nil)
}

// conclude ends the last unit. If the input was complete, it must have had timestamps.
func (r *run) conclude(complete bool) error {
	if err := cmp.Or(r.finder.Flush(), r.selector.SendJoined()); err != nil || !complete || r.selector.Full() {
		return err
	}
	return r.worker.Log.Err()
}
