package unxz

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

const (
	aloneHeaderSize = 13

	// AloneHeadSize is how many bytes IsAlone needs.
	AloneHeadSize = aloneHeaderSize + 1

	usualParams = 0x5d
	minWindow   = 4 << 10

	// maxSymbolSize is the most input that one literal or match takes.
	maxSymbolSize = 21
)

var (
	errParams = errors.New("lzma: unsupported parameters")
	errEnd    = errors.New("lzma: bad start or end of the data")
)

// aloneHeader returns the fields that a .lzma file starts with. The size may be unknownSize.
func aloneHeader(head []byte) (params byte, window uint32, size int64) {
	return head[0], binary.LittleEndian.Uint32(head[1:]), int64(binary.LittleEndian.Uint64(head[5:]))
}

// IsAlone reports whether data that starts with head is a .lzma file. The format has no mark,
// so this takes only the headers that its programs write.
func IsAlone(head []byte) bool {
	if len(head) < AloneHeadSize || head[aloneHeaderSize] != 0 {
		return false
	}
	params, window, size := aloneHeader(head)
	round := window >= minWindow && (window>>bits.TrailingZeros32(window) <= 3 || window%(1<<20) == 0)
	return round && (size == unknownSize && params < 9*5*5 || size >= 0 && size < 1<<38 && params == usualParams)
}

// NewAloneReader returns a reader of what a .lzma file holds.
func NewAloneReader(packed *bufio.Reader, maxWindow int) (io.Reader, error) {
	var header [aloneHeaderSize]byte
	if err := readFull(packed, header[:]); err != nil {
		return nil, err
	}
	params, window, size := aloneHeader(header[:])
	return newPlainLZMA(packed, params, int64(window), size, maxWindow)
}

// A plainLZMA decodes LZMA data that is not cut into chunks. It ends at a size or at an end
// mark, and takes no byte after that from its source.
type plainLZMA struct {
	source *bufio.Reader
	window window
	lzma   lzmaDecoder
	left   int64 // of the output, or unknownSize
	unread []byte
	err    error
}

func newPlainLZMA(packed *bufio.Reader, params byte, windowSize, size int64, maxWindow int) (*plainLZMA, error) {
	if size != unknownSize {
		windowSize = min(windowSize, size)
	}
	if windowSize > int64(maxWindow) {
		return nil, ErrWindow
	}
	r := &plainLZMA{source: packed, window: window{size: int(max(windowSize, minWindow))}, left: size}
	if !r.lzma.setParams(params) {
		return nil, errParams
	}
	r.lzma.reset()
	const startSize = 5
	if err := readFull(packed, r.lzma.input[:startSize]); err != nil {
		return nil, err
	}
	if !r.lzma.start(startSize) {
		return nil, errEnd
	}
	return r, nil
}

func (r *plainLZMA) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.decodeBuffered()
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// decodeBuffered decodes as much as the input that is at hand surely holds.
func (r *plainLZMA) decodeBuffered() error {
	d, w := &r.lzma, &r.window
	_, cut := r.source.Peek(maxSymbolSize)
	input, _ := r.source.Peek(r.source.Buffered())
	d.inputSize = copy(d.input[:], input)
	d.coder.next = 0

	var err error
	end := w.makeRoom(step)
	start := w.pos
	for err == nil && w.pos < end && (cut != nil || d.inputSize-d.coder.next >= maxSymbolSize) {
		err = r.decodeUpTo(min(end, w.pos+max((d.inputSize-d.coder.next)/maxSymbolSize, 1)))
	}
	r.unread = w.buffer[start:w.pos]
	if cut != nil && errors.Is(err, errChunk) {
		return unexpected(cut)
	}
	_, _ = r.source.Discard(min(d.coder.next, d.inputSize))
	return err
}

// decodeUpTo returns io.EOF at the end of the data.
func (r *plainLZMA) decodeUpTo(end int) error {
	d, w := &r.lzma, &r.window
	start := w.pos
	if r.left == 0 && d.pending == 0 && d.coder.fill(&d.input).code == 0 {
		return r.finish()
	}
	if r.left != unknownSize {
		end = start + int(min(int64(end-start), max(r.left, 1))) // an end mark may follow the last byte
	}
	err := d.decode(w, end)
	if r.left != unknownSize {
		r.left -= int64(w.pos - start)
		if r.left < 0 {
			w.pos = start
			return errEnd
		}
	}
	if errors.Is(err, errDistance) && d.sawEndMark() && r.left <= 0 {
		return r.finish()
	}
	return err
}

func (r *plainLZMA) finish() error {
	d := &r.lzma
	d.coder = d.coder.fill(&d.input)
	switch {
	case d.coder.next > d.inputSize:
		return errChunk
	case d.coder.code != 0:
		return errEnd
	}
	return io.EOF
}
