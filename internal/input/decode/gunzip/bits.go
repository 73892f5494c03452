package gunzip

import (
	"encoding/binary"
	"errors"
	"io"
)

const inputSize = 64 << 10

// A bitReader reads bits, the lowest of each byte first. After a fault it gives zeros.
type bitReader struct {
	source io.Reader
	in     []byte
	pos    int // in in

	inOffset int64 // of in, in the input

	// bits holds count bits. Above them it may hold a copy of those at pos.
	bits  uint64
	count uint

	sourceErr error
	err       error
}

// fail records the first fault.
func (b *bitReader) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// refill reads input, when all that was read is used up. That may wait.
func (b *bitReader) refill() bool {
	for b.sourceErr == nil {
		var n int
		n, b.sourceErr = b.source.Read(b.in[:cap(b.in)])
		if n > 0 {
			b.inOffset += int64(len(b.in))
			b.in = b.in[:n]
			b.pos = 0
			return true
		}
	}
	return false
}

// has reports whether n more bits can be loaded. That may wait.
func (b *bitReader) has(n uint) bool {
	b.load()
	for b.count < n && b.refill() {
		b.load()
	}
	return b.count >= n
}

// Unused returns the bytes that have been read from the input and not decoded.
func (b *bitReader) Unused() []byte {
	return append(binary.LittleEndian.AppendUint64(nil, b.bits)[:b.count/8], b.in[b.pos:]...)
}

// bitOffset returns the place of the next bit in the input.
func (b *bitReader) bitOffset() int64 { return 8*(b.inOffset+int64(b.pos)) - int64(b.count) }

// mustRefill is refill where the input must not end.
func (b *bitReader) mustRefill() {
	switch {
	case b.refill():
	case errors.Is(b.sourceErr, io.EOF):
		b.fail(io.ErrUnexpectedEOF)
	default:
		b.fail(b.sourceErr)
	}
}

// load takes in as many bytes as are at hand and fit.
func (b *bitReader) load() {
	if b.pos+8 <= len(b.in) {
		b.bits |= binary.LittleEndian.Uint64(b.in[b.pos:]) << (b.count & 63)
		b.pos += int(63-b.count) >> 3
		b.count |= 56
	}
	for ; b.count < 56 && b.pos < len(b.in); b.pos++ {
		b.bits |= uint64(b.in[b.pos]) << b.count
		b.count += 8
	}
}

func (b *bitReader) drop(n uint) {
	b.bits >>= n & 63
	b.count -= n
}

func (b *bitReader) take(n uint) uint32 {
	if b.count < n && b.err == nil && !b.has(n) {
		b.mustRefill()
	}
	if b.err != nil {
		return 0
	}
	value := uint32(b.bits & (1<<n - 1))
	b.drop(n)
	return value
}

func (b *bitReader) align() { b.drop(b.count % 8) }

func (b *bitReader) skipBytes(n int) {
	for range n {
		b.take(8)
	}
}
