package unxz

import (
	"github.com/sgrep/sgrep/internal/sys/hugepage"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

const (
	// firstBuffer is enough for most files, whatever window their header asks for.
	firstBuffer = 1 << 20

	// A match is copied in strides, and the last may go past its end. The ring is a stride
	// longer than the longest distance, so that this overwrites nothing that is still needed.
	stride = 16
)

// A window holds the latest output, which matches copy from. Its buffer grows until it has
// the size that is needed, and is a ring from then on.
type window struct {
	buffer []byte
	size   int // the longest distance
	pos    int // where the next byte goes

	// origin is where the first byte since the last reset would be, had pos never gone back
	// to the start of the buffer.
	origin int64

	// deferred is the last match, if its bytes have not been copied yet. Its source is seldom
	// in the cache, and arrives there while the next symbol is decoded.
	deferred match
}

// A match is n bytes at the index to that repeat those at from.
type match struct{ to, from, n int }

// reset forgets the output so far.
func (w *window) reset() { w.origin = int64(w.pos) }

// reserve makes the buffer at least so large. It must not have become a ring.
func (w *window) reserve(size int) {
	if len(w.buffer) < size {
		larger := hugepage.Make[byte](size)
		copy(larger, w.buffer[:w.pos])
		w.buffer = larger
	}
}

// makeRoom returns the end of a space from pos on, for at least one byte and at most n.
func (w *window) makeRoom(n int) (end int) {
	ring := w.size + stride
	switch {
	case w.pos < len(w.buffer):
	case len(w.buffer) == 0:
		w.reserve(min(ring, firstBuffer))
	case len(w.buffer) < ring:
		w.reserve(ring)
	default:
		w.origin -= int64(w.pos)
		w.pos = 0
	}
	return min(w.pos+n, len(w.buffer))
}

// back returns the index of the byte that is distance before the index pos.
func (w *window) back(pos, distance int) int {
	if pos < distance {
		pos += len(w.buffer)
	}
	return pos - distance
}

// repeat adds the n bytes that start distance back. They are in the buffer only after a flush.
func (w *window) repeat(distance, n int) {
	from := w.back(w.pos, distance)
	vector.Prefetch(&w.buffer[from])
	w.flush()
	w.deferred = match{to: w.pos, from: from, n: n}
	w.pos += n
}

// flush copies the deferred match.
func (w *window) flush() {
	if w.deferred.n > 0 {
		w.deferred.copyIn(w.buffer)
		w.deferred.n = 0
	}
}

func (m *match) copyIn(buffer []byte) {
	to, from, n := m.to, m.from, m.n
	near := from < to && to < from+stride
	if !near && max(from, to)+n+stride <= len(buffer) {
		for i := 0; i < n; i += stride {
			*(*[stride]byte)(buffer[to+i:]) = [stride]byte(buffer[from+i:])
		}
		return
	}
	for i := range n {
		if from == len(buffer) {
			from = 0
		}
		buffer[to+i] = buffer[from]
		from++
	}
}
