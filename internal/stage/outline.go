package stage

import (
	"cmp"
	"errors"
	"io"
	"math"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/internal/stage/selector"
)

// An outlined is a reading of a file that skips the gaps in its outline. It gives what a reading of all would, so it
// skips nothing while any line may teach it something of the log.
type outlined struct {
	*reading
	outline *ranges.Outline
	wanted  int // blocks
	size    int64
	file    *ranges.File // nil until there is a gap

	timeFormat uint64 // zero until the times can be told line by line
}

// sourceOf returns what the reader of entries is told of a file.
func (r *reading) sourceOf(in *Input) logs.Source {
	if in.Outline == nil || !in.Outline.Decoded {
		return r.fileSource
	}
	after := func(offset int64) (io.Reader, error) {
		whole, err := r.readWhole()
		return io.NewSectionReader(whole, offset, whole.Size()-offset), err
	}
	return logs.Source{Seen: r.fileSource.Seen, After: after}
}

// readOutlined searches a file from where the run is.
func (r *reading) readOutlined(outline *ranges.Outline, size int64) error {
	o := outlined{reading: r, outline: outline, wanted: outline.Count(ranges.Wanted), size: size}
	known := o.outline.Start(len(o.outline.Blocks)).Offset
	for o.input.Offset() < known && known <= o.size && o.spec.units.Kind().Local() {
		if err := o.advance(); err != nil || !o.goesOn() {
			return err
		}
	}
	return o.readRest(o.size, math.MaxInt64)
}

// readOutlinedStream searches the start of a stream. It ends the search if that has shown that the rest is one gap.
func (r *reading) readOutlinedStream(outline *ranges.Outline) error {
	const mostBlocks = 16 // that are read on one thread
	o := outlined{reading: r, outline: outline}
	end := outline.Start(len(outline.Blocks))
	r.useSizes(r.sizes)
	for range mostBlocks {
		if err := r.searchNext(r.input.Next(r.spec.MaxLineSize)); err != nil || !o.goesOn() {
			return err
		}
		lacksLevel := r.spec.plan.Needs&logs.Levels != 0 && r.worker.Log.Above().Level == level.None // which only the end can confirm
		if o.maySkip() && !lacksLevel && outline.NextGap(0, o.weakestVerdict(), 1) == (ranges.Gap{To: end}) {
			err := r.run.finder.Flush()
			outline.Skipped = end.Offset - r.run.position().Offset
			r.run.moveTo(end)
			return cmp.Or(err, selector.ErrFinished)
		}
	}
	return nil
}

func (o *outlined) goesOn() bool { return o.input.Err == nil && o.ctx.Err() == nil }

// advance goes on to the end of the next gap, or only so far that it is worth looking for one again.
func (o *outlined) advance() error {
	at := o.input.Offset()
	again := o.outline.Start(o.outline.BlockAt(2*at + 1)).Offset
	if !o.maySkip() {
		return o.readUpTo(again)
	}
	weakest := o.weakestVerdict()
	gap := o.outline.NextGap(o.outline.BlockAt(at), weakest, o.leastGap())
	if weakest == ranges.OutsideWindow && again < gap.From.Offset { // by then there may have been a warning
		return o.readUpTo(again)
	}
	if err := o.readUpTo(gap.From.Offset); err != nil || !o.goesOn() {
		return err
	}
	if err := o.skip(gap); err != nil || !o.goesOn() {
		return err
	}
	return o.readUpTo(gap.To.Offset)
}

// maySkip reports whether lines that are not selected make no difference by now.
func (o *outlined) maySkip() bool {
	log := o.worker.Log
	if o.spec.plan.Needs == 0 && !o.spec.units.Records {
		return true
	}
	// A header may be changed by any line, and the rows of a table can be told only from its start.
	return !o.run.result.Binary && !log.InOrder() && log.Header() == nil && o.source.Seen.All()
}

// weakestVerdict returns the last for which a block can be skipped.
func (o *outlined) weakestVerdict() ranges.Verdict {
	if stamps := o.worker.Log.Stamps(); stamps != nil && o.timeFormat == 0 {
		o.timeFormat = stamp.Fingerprint(stamps)
	}
	switch {
	case o.timeFormat == 0 || o.timeFormat != o.outline.TimeFormat:
		return ranges.LacksStrings
	case o.run.warned.Matters(&logs.Warning{Cause: logs.DoubtfulTime}):
		return ranges.OutsideWindow
	}
	return ranges.Doubtful
}

// leastGap returns the number of blocks that are worth skipping. A short stretch between two gaps is searched on one
// thread, so where many blocks are wanted, it is faster to search the few between them too.
func (o *outlined) leastGap() int {
	if o.wanted*o.spec.Threads <= len(o.outline.Blocks) {
		return 1
	}
	return min(o.spec.Threads, blocks.MinChunks)
}

// readUpTo searches up to the start of a line.
func (o *outlined) readUpTo(offset int64) error {
	if offset <= o.input.Offset() {
		return nil
	}
	err := o.readRest(offset, offset)
	if o.input.Offset() == offset && errors.Is(o.input.Err, io.EOF) {
		o.input.Err = nil
	}
	return err
}

// skip passes over as much as it can of a gap at whose start the run is.
func (o *outlined) skip(gap ranges.Gap) error {
	if gap.Size() == 0 || !o.atLine(gap.From) {
		return nil
	}
	if o.file == nil {
		counter := blocks.Counter{Inspector: &o.inspector, Threads: o.threads, BlockSize: o.sizes.block}
		o.file = ranges.Open(o.ctx, o.input.Section(o.ctx, o.size), o.worker, &o.spec.plan, counter)
	}
	gap, err := gap.Narrow(o.file, ranges.Margins{Before: o.spec.Before, After: o.spec.After, Records: o.spec.units.Records})
	if err != nil || gap.Size() <= 0 {
		return err
	}
	if err := o.readUpTo(gap.From.Offset); err != nil || !o.goesOn() || !o.atLine(gap.From) {
		return err
	}
	if err := cmp.Or(o.run.finder.Flush(), gap.Cross(o.file)); err != nil {
		return err
	}
	o.run.passOver(stretch{from: gap.From.Offset, to: gap.To.Offset, lines: gap.To.Line - gap.From.Line})
	o.outline.Skipped += gap.Size()
	return o.input.MoveTo(gap.To.Offset)
}

// atLine reports whether the run is at the start of the line that the outline has there, and may skip it.
func (o *outlined) atLine(start blocks.Position) bool {
	return o.run.position() == start && !o.run.finder.MidLine() && o.maySkip()
}
