package unxz

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
)

// The first byte of a chunk says what it is. Each kind from packedChunk on resets
// what those before it do.
const (
	endOfChunks      = 0x00
	storedWithReset  = 0x01 // of the window
	storedChunk      = 0x02
	packedChunk      = 0x80
	packedWithState  = 0xa0
	packedWithParams = 0xc0
	packedWithReset  = 0xe0
)

var errChunk = errors.New("xz: bad LZMA2 chunk")

// A chunkDecoder reads the LZMA2 chunks of a block.
type chunkDecoder struct {
	source           io.Reader
	packed, unpacked int64 // so far

	window    window
	lzma      *lzmaDecoder
	hasParams bool // whether lzma has been given them since the window was reset

	// The present chunk.
	stored bool
	left   int   // of its output
	cut    error // why some of its input is missing
}

func (d *chunkDecoder) begin(source io.Reader, windowSize int) {
	*d = chunkDecoder{source: source, window: window{buffer: d.window.buffer, size: windowSize}, lzma: d.lzma}
}

// decode returns up to most bytes, which are valid until the next call. Its error after the
// last chunk is errBlockEnd.
func (d *chunkDecoder) decode(most int) (text []byte, err error) {
	if d.left == 0 {
		if err := d.beginChunk(); err != nil {
			return nil, err
		}
	}
	w := &d.window
	end := w.makeRoom(min(most, d.left))
	start := w.pos
	if d.stored {
		var n int
		n, err = d.source.Read(w.buffer[start:end])
		w.pos += n
		d.packed += int64(n)
		err = unexpected(err)
	} else {
		err = d.lzma.decode(w, end)
	}
	d.left -= w.pos - start
	d.unpacked += int64(w.pos - start)
	if err == nil && !d.stored && d.left == 0 && !d.lzma.finished() {
		err = errChunk
	}
	if err != nil {
		err = cmp.Or(d.cut, err)
	}
	return w.buffer[start:w.pos], err
}

func (d *chunkDecoder) read(n int) ([]byte, error) {
	fields := make([]byte, n)
	d.packed += int64(n)
	return fields, readFull(d.source, fields)
}

func (d *chunkDecoder) beginChunk() error {
	first, err := d.read(1)
	if err != nil {
		return err
	}
	kind := first[0]
	switch {
	case kind == endOfChunks:
		return errBlockEnd
	case kind == storedWithReset || kind >= packedWithReset:
		d.window.reset()
		d.hasParams = false
	case d.unpacked == 0, kind > storedChunk && kind < packedChunk:
		return errChunk
	}
	size, err := d.read(2)
	if err != nil {
		return err
	}
	d.left = int(binary.BigEndian.Uint16(size)) + 1
	d.stored = kind < packedChunk
	if d.stored {
		return nil
	}
	d.left += int(kind&0x1f) << 16
	return d.beginPacked(kind)
}

func (d *chunkDecoder) beginPacked(kind byte) error {
	size, err := d.read(2)
	if err != nil {
		return err
	}
	if d.lzma == nil {
		d.lzma = new(lzmaDecoder)
	}
	if kind >= packedWithParams {
		params, err := d.read(1)
		if err != nil {
			return err
		}
		d.hasParams = d.lzma.setParams(params[0])
	}
	if !d.hasParams {
		return errChunk
	}
	if kind >= packedWithState {
		d.lzma.reset()
	}

	// What has come of a chunk that is cut short is still decoded.
	n, err := io.ReadFull(d.source, d.lzma.input[:int(binary.BigEndian.Uint16(size))+1])
	d.packed += int64(n)
	d.cut = unexpected(err)
	if !d.lzma.start(n) {
		return cmp.Or(d.cut, errChunk)
	}
	return nil
}
