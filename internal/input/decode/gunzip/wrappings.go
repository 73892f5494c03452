package gunzip

import (
	"errors"
	"hash/adler32"
	"io"
	"math/bits"
)

// A wrapping is what stands around DEFLATE data.
type wrapping uint8

const (
	gzipMembers wrapping = iota
	zlibStream
	bare
)

// mark is the first three bytes of a member, the first lowest.
const mark = 0x088b1f

var (
	errChecksum   = errors.New("wrong checksum")
	errDictionary = errors.New("it needs a preset dictionary")
)

// NewZlibReader is NewReader for one stream of zlib (RFC 1950), whose method the caller has checked.
func NewZlibReader(packed io.Reader) *Reader {
	r := NewReader(packed)
	r.wrapping = zlibStream
	r.adler = adler32.New()
	return r
}

// NewBareReader is NewReader for DEFLATE data with nothing around it.
func NewBareReader(packed io.Reader) *Reader {
	r := NewReader(packed)
	r.wrapping = bare
	r.phase = atBlockHeader
	return r
}

func (d *decoder) header() {
	const hasDictionary = 0x20 << 8
	switch {
	case d.wrapping == gzipMembers:
		d.memberHeader()
	case d.take(16)&hasDictionary != 0:
		d.fail(errDictionary)
	}
	d.phase = atBlockHeader
}

// The flags of a member's header that announce optional fields.
const (
	hasCRC = 1 << (iota + 1)
	hasExtra
	hasName
	hasComment
)

func (d *decoder) memberHeader() {
	if !d.has(24) || d.bits&(1<<24-1) != mark || d.stop != nil && d.stop() {
		d.fail(io.EOF)
		return
	}
	if d.recording != nil {
		d.recording.Start(d.bitOffset()/8, d.textOffset())
	}
	d.drop(24)
	flags := d.take(8)
	d.skipBytes(6) // the time, and hints
	if flags&hasExtra != 0 {
		d.skipBytes(int(d.take(16)))
	}
	for _, text := range []uint32{hasName, hasComment} {
		for flags&text != 0 && d.take(8) != 0 {
			continue
		}
	}
	if flags&hasCRC != 0 {
		d.skipBytes(2)
	}
	d.crc = 0
	d.size = 0
	d.start = d.end
}

// addToSum takes the text of each step.
func (d *decoder) addToSum(text []byte) {
	switch d.wrapping {
	case gzipMembers:
		d.crc = d.checksummer.update(d.crc, text)
		d.size += uint32(len(text))
	case zlibStream:
		d.adler.Write(text)
	case bare:
	}
}

func (d *decoder) trailer() {
	d.align()
	d.phase = atHeader
	switch {
	case d.wrapping == gzipMembers && (d.take(32) != d.crc || d.take(32) != d.size),
		d.wrapping == zlibStream && bits.ReverseBytes32(d.take(32)) != d.adler.Sum32():
		d.fail(errChecksum)
	case d.wrapping != gzipMembers:
		d.fail(io.EOF)
	}
}
