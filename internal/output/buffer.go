package output

import (
	"io"
	"strconv"

	"github.com/sgrep/sgrep/internal/sys/hugepage"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	// bufferSize is how much output is collected for one write. Each wakes the reader of a
	// pipe; with half as much, a search that prints most lines took 4% longer.
	bufferSize = 128 << 10

	// smallBuffer is the size up to which a buffer grows step by step.
	smallBuffer = 16 << 10

	// idleBuffer is the most that a worker keeps while it waits, as one of very many.
	idleBuffer = 2 << 10
)

// A buffer is output that is appended to directly. It is written out at the end of a line
// once it has reached its limit. A line that is shorter than bufferSize is never split over
// two writes.
type buffer struct {
	buf     []byte
	times   []timeMark // in buf, for [Merged]. While w is being called, they are those of its text.
	limit   int
	w       io.Writer
	flushed int64
	err     error
}

// A timeMark says that the lines from an offset on have some time.
type timeMark struct {
	at  int
	key spool.TimeKey
}

const timeMarkSize = 8 + spool.TimeKeySize

func (b *buffer) add(text string) { b.buf = append(b.buf, text...) }

func (b *buffer) addBytes(text []byte) { b.buf = append(b.buf, text...) }

func (b *buffer) addByte(c byte) { b.buf = append(b.buf, c) }

func (b *buffer) addNumber(n int64) { b.buf = strconv.AppendInt(b.buf, n, 10) }

// printed returns the number of bytes so far.
func (b *buffer) printed() int64 { return b.flushed + int64(len(b.buf)) }

// lineEnded is called after each line of the output.
func (b *buffer) lineEnded() {
	if n := len(b.buf); n >= b.limit || n > smallBuffer && cap(b.buf)-n < smallBuffer {
		b.makeRoom()
	}
}

func (b *buffer) makeRoom() {
	if len(b.buf) >= b.limit {
		_ = b.flush() // the error is kept
		return
	}
	// Growing in the small steps of append would touch five times the memory.
	size := min(max(2*cap(b.buf), 3*bufferSize), b.limit+bufferSize/4)
	b.buf = append(hugepage.Make[byte](size)[:0], b.buf...)
}

// lineGrew is called now and then in a line that may be very long.
func (b *buffer) lineGrew() {
	if len(b.buf) >= b.limit+bufferSize {
		_ = b.flush() // the error is kept
	}
}

func (b *buffer) flush() error {
	b.writeOut(b.buf)
	b.buf = b.buf[:0]
	return b.err
}

func (b *buffer) writeOut(p []byte) {
	if len(p) > 0 && b.err == nil {
		_, b.err = b.w.Write(p)
	}
	b.flushed += int64(len(p))
	b.times = b.times[:0]
}

// addBlock appends output that has been made elsewhere. A large block is not copied.
func (b *buffer) addBlock(p []byte, times []timeMark) {
	large := len(p) >= bufferSize/4
	if large {
		_ = b.flush() // the error is kept
	}
	for _, mark := range times {
		b.times = append(b.times, timeMark{at: len(b.buf) + mark.at, key: mark.key})
	}
	if large {
		b.writeOut(p)
		return
	}
	b.addBytes(p)
	b.lineEnded()
}
