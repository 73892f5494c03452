package output

import (
	"sync"

	"github.com/sgrep/sgrep/internal/stage"
)

// maxBranchOutput is how much a branch prints before it waits for its turn. It takes the
// output of a whole chunk unless that is eight times the input.
const maxBranchOutput = 2 << 20

// A lineBranch prints a batch of lines into a buffer of its own, on any thread.
type lineBranch struct {
	sink    *lineSink
	wait    func() error
	buffer  buffer
	printer linePrinter
}

func newLineBranch(s *lineSink, wait func() error) *lineBranch {
	b := &lineBranch{sink: s, wait: wait}
	b.buffer = buffer{w: b, limit: maxBranchOutput}
	b.printer = newLinePrinter(&b.buffer, s.opts, &s.label)
	return b
}

// Line implements [stage.Branch].
func (b *lineBranch) Line(line *stage.Line) error {
	if b.buffer.buf == nil {
		b.buffer.buf = branchBuffers.get()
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
	branchBuffers.put(b.buffer.buf)
	b.buffer = buffer{w: b, limit: maxBranchOutput, times: b.buffer.times[:0]}
	b.printer.series = series{}
	return err
}

// branchBuffers holds the buffers that no branch is using. The one used last comes first,
// so that few are ever touched, and those stay in a cache.
var branchBuffers bufferStack

type bufferStack struct {
	mu   sync.Mutex
	free [][]byte
}

// get may return an empty buffer with no room.
func (s *bufferStack) get() []byte {
	s.mu.Lock()
	defer s.mu.Unlock()
	last := len(s.free) - 1
	if last < 0 {
		return []byte{}
	}
	buf := s.free[last]
	s.free = s.free[:last]
	return buf
}

func (s *bufferStack) put(buf []byte) {
	if buf != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.free = append(s.free, buf[:0])
	}
}
