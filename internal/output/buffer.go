package output

import (
	"cmp"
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

// A Buffer is output that is appended to directly. It is written out at the end of a line
// once it has reached its limit. A line that is shorter than bufferSize is never split over
// two writes.
type Buffer struct {
	buf     []byte
	times   []timeMark // in buf, for [Merged]. While w is being called, they are those of its text.
	limit   int
	w       io.Writer
	flushed int64
	err     error

	// Markup is how many of the latest bytes only colour or link text, if a [Dialect] counts those. The sink takes it for its tally.
	Markup int64
}

// A timeMark says that the lines from an offset on have some time.
type timeMark struct {
	at  int
	key spool.TimeKey
}

const timeMarkSize = 8 + spool.TimeKeySize

// Add appends text.
func (b *Buffer) Add(text string) { b.buf = append(b.buf, text...) }

// AddBytes appends text.
func (b *Buffer) AddBytes(text []byte) { b.buf = append(b.buf, text...) }

// AddPart appends the start of a text that may be very long, but at most limit bytes. It returns how many it took.
func (b *Buffer) AddPart(text []byte, limit int64) (taken int64) {
	taken = min(int64(len(text)), limit, bufferSize)
	b.AddBytes(text[:taken])
	b.LineGrew()
	return taken
}

// AddByte appends one byte.
func (b *Buffer) AddByte(c byte) { b.buf = append(b.buf, c) }

// AddNumber appends a number in decimal.
func (b *Buffer) AddNumber(n int64) { b.buf = strconv.AppendInt(b.buf, n, 10) }

// Err returns the error that has ended the output, if any.
func (b *Buffer) Err() error { return b.err }

// Fail ends the output with an error, unless that is nil.
func (b *Buffer) Fail(err error) { b.err = cmp.Or(b.err, err) }

// Printed returns the number of bytes so far.
func (b *Buffer) Printed() int64 { return b.flushed + int64(len(b.buf)) }

// LineEnded is called after each line of the output.
func (b *Buffer) LineEnded() {
	if n := len(b.buf); n >= b.limit || n > smallBuffer && cap(b.buf)-n < smallBuffer {
		b.makeRoom()
	}
}

func (b *Buffer) makeRoom() {
	if len(b.buf) >= b.limit {
		_ = b.flush() // the error is kept
		return
	}
	// Growing in the small steps of append would touch five times the memory.
	size := min(max(2*cap(b.buf), 3*bufferSize), b.limit+bufferSize/4)
	b.buf = append(hugepage.Make[byte](size)[:0], b.buf...)
}

// LineGrew is called now and then in a line that may be very long.
func (b *Buffer) LineGrew() {
	if len(b.buf) >= b.limit+bufferSize {
		_ = b.flush() // the error is kept
	}
}

func (b *Buffer) flush() error {
	b.writeOut(b.buf)
	b.buf = b.buf[:0]
	return b.err
}

func (b *Buffer) writeOut(p []byte) {
	if len(p) > 0 && b.err == nil {
		_, b.err = b.w.Write(p)
	}
	b.flushed += int64(len(p))
	b.times = b.times[:0]
}

// addBlock appends output that has been made elsewhere. A large block is not copied.
func (b *Buffer) addBlock(p []byte, times []timeMark) {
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
	b.AddBytes(p)
	b.LineEnded()
}
