package output

import (
	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/freelist"
)

// maxBranchOutput is how much a branch prints before it waits for its turn. It takes the
// output of a whole chunk unless that is eight times the input.
const maxBranchOutput = budget.ChunkOutput

// A lineBranch prints a batch of lines into a buffer of its own, on any thread.
type lineBranch struct {
	sink     *lineSink
	wait     func() error
	buffer   Buffer
	borrowed *freelist.Slot[[]byte] // its memory, from the first line of a batch until that is merged
	printer  linePrinter
}

func newLineBranch(s *lineSink, wait func() error) *lineBranch {
	b := &lineBranch{sink: s, wait: wait}
	b.buffer = Buffer{w: b, limit: maxBranchOutput}
	b.printer = newLinePrinter(&b.buffer, s.opts, s.syntax)
	return b
}

// Line implements [stage.Branch].
func (b *lineBranch) Line(line *delivery.Line) error {
	if b.borrowed == nil {
		b.borrowed = branchBuffers.Get(func() *[]byte { return new([]byte) })
		b.buffer.buf = (*b.borrowed.Item)[:0]
	}
	return b.printer.print(line)
}

// Write takes the output when the buffer is full. That may be in the middle of a line.
func (b *lineBranch) Write(p []byte) (int, error) {
	if err := b.wait(); err != nil {
		return 0, err
	}
	b.buffer.limit = bufferSize // nothing needs to be kept any longer
	err := b.sink.merge(&b.printer.series, p, b.buffer.times)
	b.printer.first = -1 // the rest goes on from there
	return len(p), err
}

// Merge implements [stage.Branch].
func (b *lineBranch) Merge() error {
	err := b.sink.merge(&b.printer.series, b.buffer.buf, b.buffer.times)
	if b.borrowed != nil {
		*b.borrowed.Item = b.buffer.buf
		branchBuffers.Put(b.borrowed)
		b.borrowed = nil
	}
	b.buffer = Buffer{w: b, limit: maxBranchOutput, times: b.buffer.times[:0]}
	b.printer.series = series{}
	return err
}

// branchBuffers keeps their buffers from one batch to the next. Few are ever in use, and those stay in a cache.
var branchBuffers freelist.List[[]byte]
