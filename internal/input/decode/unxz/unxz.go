// Package unxz decompresses xz, and the older formats lzma and lzip (alone.go, lzip.go).
//
// The layers of the format each have a file: streams hold blocks (container.go), a block
// holds chunks and a check (block.go), a chunk holds literals and matches (lzma.go), and those
// are made of range-coded bits (rangecoder.go). Filters may then change the text (filters.go).
package unxz

import (
	"bufio"
	"errors"
	"runtime"
	"sync/atomic"
)

// ErrWindow is the error for data that needs a larger window than it is allowed.
var ErrWindow = errors.New("xz: window is too large")

// Two blocks are decoded at once if their sizes are within these limits, which take
// what xz makes of text by default. The second is held in memory until its turn.
const (
	maxPackedAhead   = 8 << 20
	maxUnpackedAhead = 24 << 20
)

// readersAhead counts the readers that have the memory for that.
var readersAhead atomic.Int32

// A Reader gives the content of any number of xz streams in a row, and ends before anything else.
type Reader struct {
	container container
	parallel  bool
	counted   bool // in readersAhead

	blocks        [2]block
	current, next *block // nil if it has not been begun
	end           error  // what comes after those
	err           error
}

// NewReader returns a reader of what packed holds. A parallel one reads blocks ahead, so its
// input must not keep it waiting. It must be closed.
func NewReader(packed *bufio.Reader, maxWindow int, parallel bool) *Reader {
	return &Reader{container: container{source: packed, maxWindow: int64(maxWindow)}, parallel: parallel}
}

func (r *Reader) Read(p []byte) (int, error) {
	for r.err == nil && len(p) > 0 {
		if r.current == nil {
			r.err = r.advance()
			continue
		}
		n, err := r.current.read(p)
		if n > 0 {
			return n, nil
		}
		if errors.Is(err, errBlockEnd) {
			r.current.record(&r.container)
			r.current = nil
			err = nil
		}
		r.err = err
	}
	return 0, r.err
}

// advance makes the next block the current one.
func (r *Reader) advance() error {
	if r.next != nil {
		r.current = r.next
		r.next = nil
		r.current.decoding.Wait()
		return nil
	}
	r.current = r.begin(&r.blocks[0])
	if r.current == nil {
		return r.end
	}
	if !r.parallel || !r.current.fitsInMemory() || !r.reserve() {
		return nil
	}
	r.current.load(&r.container)
	r.next = r.begin(&r.blocks[1])
	if r.next != nil && r.next.fitsInMemory() {
		r.next.load(&r.container)
		r.next.decoding.Go(r.next.decodeWhole)
	}
	return nil
}

// begin reads the next header into b, and returns b, or nil if there is no more.
func (r *Reader) begin(b *block) *block {
	if r.end == nil {
		var h header
		h, r.end = r.container.nextHeader()
		b.begin(h, r.container.source)
	}
	if r.end != nil {
		return nil
	}
	return b
}

// reserve lets one reader for every two threads decode ahead.
func (r *Reader) reserve() bool {
	if !r.counted {
		r.counted = int(readersAhead.Add(1)) <= runtime.GOMAXPROCS(0)/2
		if !r.counted {
			readersAhead.Add(-1)
		}
	}
	return r.counted
}

// Close stops the other thread.
func (r *Reader) Close() error {
	r.blocks[1].abandoned.Store(true)
	r.blocks[1].decoding.Wait()
	if r.counted {
		r.counted = false
		readersAhead.Add(-1)
	}
	return nil
}
