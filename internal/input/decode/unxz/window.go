package unxz

import "github.com/sgrep/sgrep/internal/sys/hugepage"

// firstBuffer is enough for most files, whatever window their header asks for.
const firstBuffer = 1 << 20

// A window holds the latest output, which matches copy from. Its buffer grows until it has
// the size that is needed, and is a ring from then on.
type window struct {
	buffer []byte
	size   int // the longest distance
	pos    int // where the next byte goes

	// origin is where the first byte since the last reset would be, had pos never gone back
	// to the start of the buffer.
	origin int64
}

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
	switch {
	case w.pos < len(w.buffer):
	case len(w.buffer) == 0:
		w.reserve(min(w.size, firstBuffer))
	case len(w.buffer) < w.size:
		w.reserve(w.size)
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

// repeat copies n bytes to pos from distance before it.
func (w *window) repeat(pos, distance, n int) {
	buffer, from := w.buffer, w.back(pos, distance)
	if from+n <= pos {
		copy(buffer[pos:pos+n], buffer[from:])
		return
	}
	for i := range n {
		if from == len(buffer) {
			from = 0
		}
		buffer[pos+i] = buffer[from]
		from++
	}
}
