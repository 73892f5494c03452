// Package gunzip decodes gzip (RFC 1952), zlib (RFC 1950) and the DEFLATE data in them (RFC 1951).
//
// A compressed log is searched as fast as it is decoded, and Go's libraries take their input a
// byte at a time through an interface. This decoder loads 64 bits at once, looks up two codes at a
// time (huffman.go), and copies matches in words (inflate.go), straight into the caller's buffer. It
// also gives out all that it can before it waits for input, even at the end of a member.
package gunzip

import (
	"io"
	"sync"
)

const (
	bufferSize = history + 96<<10

	// leastStep is the least text that is worth a step, or a change of windows.
	leastStep = 8 << 10
)

// A Reader decodes one member after another, and ends before anything else. Input that ends
// inside one gives [io.ErrUnexpectedEOF].
type Reader struct {
	decoder
	delivered int    // how much of the window has been read
	buffer    []byte // the window between reads
}

// closed has readers to use again. Their buffers take longer to make than a datagram or a small file to decode.
var closed sync.Pool

// NewReader returns a reader of what packed holds.
func NewReader(packed io.Reader) *Reader {
	r, ok := closed.Get().(*Reader)
	if !ok {
		r = &Reader{buffer: make([]byte, bufferSize)}
		r.in = make([]byte, 0, inputSize)
	}
	r.source = packed
	r.window = r.buffer
	return r
}

// Close ends the use of the reader. It may be called only once.
func (r *Reader) Close() error {
	in := r.in[:0]
	*r = Reader{buffer: r.buffer}
	r.in = in
	closed.Put(r)
	return nil
}

// Reset starts the reader on another input, after it has ended. It also ends before a member if
// stop says so, which it asks when all earlier text has been read.
func (r *Reader) Reset(packed io.Reader, stop func() bool) {
	r.bitReader = bitReader{source: packed, in: r.in[:0]}
	r.phase = atHeader
	r.stop = stop
}

// Read decodes into its own buffer until p has all that a match may copy, and from there on into p.
func (r *Reader) Read(p []byte) (n int, _ error) {
	for {
		copied := copy(p[n:], r.window[r.delivered:r.end])
		r.delivered += copied
		n += copied
		switch {
		case n == len(p), n > 0 && !r.canGoOn():
			return n, nil
		case r.err != nil:
			return 0, r.err
		case n >= r.reach() && len(p)-n >= 2*leastStep:
			n = r.decodeInto(p, n)
		default:
			if !r.hasRoom() {
				r.moveToBuffer()
			}
			r.step(max(history-n, leastStep))
		}
	}
}

// canGoOn reports whether a Read that has some text may take another step.
func (r *Reader) canGoOn() bool { return r.err == nil && !r.mayWait() }

// decodeInto adds to the n bytes of text in p, and returns their new number.
func (r *Reader) decodeInto(p []byte, n int) int {
	r.moveTo(p, n)
	for r.hasRoom() && (r.canGoOn() || r.end == 0 && r.err == nil) {
		r.step(len(p))
	}
	n = r.end
	r.moveToBuffer()
	return n
}

// moveToBuffer starts the buffer anew with what is in reach.
func (r *Reader) moveToBuffer() {
	r.delivered = copy(r.buffer, r.window[r.end-r.reach():r.end])
	r.moveTo(r.buffer, r.delivered)
}
