// Package gunzip decodes gzip (RFC 1952) and the DEFLATE data in it (RFC 1951).
//
// A compressed log is searched as fast as it is decoded, and Go's libraries take
// their input a byte at a time through an interface. This decoder owns its buffer,
// loads 64 bits at once and copies matches in words. It also gives out all that it
// can before it waits for input, even at the end of a member.
package gunzip

import (
	"errors"
	"hash/crc32"
	"io"
)

// mark is the first three bytes of a member, the first lowest.
const mark = 0x088b1f

var errChecksum = errors.New("wrong checksum")

// A Reader decodes one member after another, and ends before anything else. Input that ends
// inside one gives [io.ErrUnexpectedEOF].
type Reader struct {
	bitReader
	inflater
	phase     phase
	recording *recording // nil unless points are wanted

	delivered int // how much of the window has been read
	summed    int // and how much is in crc and size
	crc       uint32
	size      uint32
}

// A phase tells what comes next.
type phase uint8

const (
	atHeader phase = iota
	atBlockHeader
	inStoredBlock
	inCodedBlock
	atTrailer
)

// NewReader returns a reader of what packed holds.
func NewReader(packed io.Reader) *Reader {
	return &Reader{bitReader: bitReader{source: packed, in: make([]byte, 0, inputSize)}}
}

func (r *Reader) Read(p []byte) (int, error) {
	for r.delivered == r.end {
		if r.err != nil {
			return 0, r.err
		}
		r.updateChecksum()
		if r.end > windowSize-minRoom {
			r.slide()
			r.delivered = r.end
			r.summed = r.end
		}
		r.step()
	}
	n := copy(p, r.window[r.delivered:r.end])
	r.delivered += n
	return n, nil
}

func (r *Reader) step() {
	r.limit = windowSize - minRoom + 1
	if r.recording != nil {
		r.record()
	}
	switch r.phase {
	case atHeader:
		r.header()
	case atBlockHeader:
		r.blockHeader()
	case inStoredBlock:
		r.copyStored()
	case inCodedBlock:
		r.inflate()
	case atTrailer:
		r.trailer()
	}
}

func (r *Reader) updateChecksum() {
	fresh := r.window[r.summed:r.end]
	r.crc = crc32.Update(r.crc, crc32.IEEETable, fresh)
	r.size += uint32(len(fresh))
	r.summed = r.end
}

// The flags of a header that announce optional fields.
const (
	hasCRC = 1 << (iota + 1)
	hasExtra
	hasName
	hasComment
)

func (r *Reader) header() {
	if !r.has(24) || r.bits&(1<<24-1) != mark {
		r.fail(io.EOF)
		return
	}
	if r.recording != nil {
		r.recording.Start(r.bitOffset()/8, r.windowOffset+int64(r.end))
	}
	r.drop(24)
	flags := r.take(8)
	r.skipBytes(6) // the time, and hints
	if flags&hasExtra != 0 {
		r.skipBytes(int(r.take(16)))
	}
	for _, text := range []uint32{hasName, hasComment} {
		for flags&text != 0 && r.take(8) != 0 {
			continue
		}
	}
	if flags&hasCRC != 0 {
		r.skipBytes(2)
	}
	r.crc = 0
	r.size = 0
	r.start = r.end
	r.phase = atBlockHeader
}

func (r *Reader) trailer() {
	r.align()
	if r.take(32) != r.crc || r.take(32) != r.size {
		r.fail(errChecksum)
	}
	r.phase = atHeader
}
