package bunzip

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
)

// A bitReader reads the most significant bit of each byte first. After the end of its
// source it gives zeros, so a caller need only ask for [bitReader.failure] now and then.
type bitReader struct {
	source   *bufio.Reader
	buffered []byte // taken from the source, and not yet in bits

	bits  uint64 // the next one is the highest; those below count are zero or the ones to come
	count uint

	err    error // that ended the source
	padded uint  // the number of zeros since then
}

// need returns when there are n bits, at most 56. It waits for no more than that.
func (r *bitReader) need(n uint) {
	if r.count < n {
		r.refill(n)
	}
}

func (r *bitReader) refill(n uint) {
	if len(r.buffered) >= 8 {
		r.bits |= binary.BigEndian.Uint64(r.buffered) >> r.count
		r.buffered = r.buffered[(63-r.count)/8:]
		r.count |= 56
		return
	}
	for ; r.count < n; r.count += 8 {
		if !r.load() {
			r.padded += 8
			continue
		}
		r.bits |= uint64(r.buffered[0]) << (56 - r.count)
		r.buffered = r.buffered[1:]
	}
}

// load reports whether a byte is buffered, after one read if none was.
func (r *bitReader) load() bool {
	if len(r.buffered) == 0 && r.err == nil {
		_, r.err = r.source.Peek(1)
		r.buffered, _ = r.source.Peek(r.source.Buffered())
		_, _ = r.source.Discard(len(r.buffered)) // they stay valid until the next Peek
	}
	return len(r.buffered) > 0
}

func (r *bitReader) skip(n uint) {
	r.bits <<= n % 64
	r.count -= n
}

func (r *bitReader) take(n uint) uint64 {
	r.need(n)
	value := r.bits >> (64 - n)
	r.skip(n)
	return value
}

// align skips the rest of a byte.
func (r *bitReader) align() { r.skip(r.count % 8) }

// unused returns the whole bytes that have come from the source and have not been taken.
func (r *bitReader) unused() []byte {
	return append(binary.BigEndian.AppendUint64(nil, r.bits)[:(r.count-r.padded)/8], r.buffered...)
}

// failure returns an error if bits have been taken that the source did not have.
func (r *bitReader) failure() error {
	switch {
	case r.padded <= r.count:
		return nil
	case errors.Is(r.err, io.EOF):
		return io.ErrUnexpectedEOF
	}
	return r.err
}
