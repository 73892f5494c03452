package unpack

import (
	"bufio"
	"encoding/binary"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/sgrep/sgrep/internal/input/decode/members"
)

func openZstd(r *Reader) (io.Reader, error) {
	d := &zstdDecoder{library: newZstdLibrary(), source: bufio.NewReaderSize(nil, bufferSize)}
	if r.Threads > 1 {
		return r.sideBySide(members.Format{Measure: measureZstd, NewDecoder: newWholeZstdDecoder}, d), nil
	}
	d.Reset(r.packed, func() (stop bool) {
		if r.Points != nil {
			r.Points.Start(r.offset()-int64(d.source.Buffered()), r.text)
		}
		return false
	})
	return d, nil
}

// newZstdLibrary asks for one thread: the library's own pipeline takes twice the work, and longer.
func newZstdLibrary(options ...zstd.DOption) *zstd.Decoder {
	options = append(options, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(MaxWindow), zstd.WithDecoderMaxMemory(MaxWindow))
	library, _ := zstd.NewReader(nil, options...) // it fails only for invalid options
	return library
}

// A zstdDecoder is a [members.InOrder]. On one thread, the library reads a frame's header only
// when it has given all text before it.
type zstdDecoder struct {
	library *zstd.Decoder
	source  *bufio.Reader
}

func (d *zstdDecoder) Reset(packed io.Reader, stop func() bool) {
	d.source.Reset(packed)
	_ = d.library.Reset(&frameReader{source: d.source, parts: &zstdFrames{stop: stop}}) // Read gives any error again
}

func (d *zstdDecoder) Read(p []byte) (int, error) { return d.library.Read(p) }

func (d *zstdDecoder) Unused() []byte {
	unused, _ := d.source.Peek(d.source.Buffered())
	return unused
}

func (d *zstdDecoder) Close() error {
	d.library.Close()
	return nil
}

func newWholeZstdDecoder() members.Decoder {
	library := newZstdLibrary(zstd.WithDecodeAllCapLimit(true))
	return func(frame, room []byte) (n int, ok bool) {
		text, err := library.DecodeAll(frame, room[:0:len(room)])
		if err != nil || len(text) > 0 && (len(text) > len(room) || &text[0] != &room[0]) {
			return 0, false
		}
		return len(text), true
	}
}

// measureZstd takes a skippable frame for a member without text.
func measureZstd(data []byte) (size, room int) {
	const (
		maxBlockText = 128 << 10
		overrun      = 16 // with so much room to spare, the library copies in words
	)
	var header zstd.Header
	if header.Decode(data) != nil {
		return 0, 0
	}
	end, text := int64(header.HeaderSize)+int64(header.SkippableSize), uint64(0)
	for last := header.Skippable; !last; {
		if end+zstdBlockHeader > int64(len(data)) {
			return 0, 0
		}
		block := zstdBlockAt(data[end:])
		end += zstdBlockHeader + block.packed
		text += maxBlockText
		last = block.last
	}
	if header.HasCheckSum {
		end += 4
	}
	switch {
	case end > int64(len(data)):
		return 0, 0
	case header.Skippable: // pzstd has one before each frame, which may need all the room there is
		return int(end), 0
	case header.HasFCS:
		text = header.FrameContentSize
	case text < 2*members.MaxRoom-maxBlockText: // not all blocks are full, so it may fit
		text = min(text, members.MaxRoom-overrun)
	}
	return int(end), int(min(text, members.MaxRoom)) + overrun
}

// zstdBlockHeader is the size of a block's header.
const zstdBlockHeader = 3

type zstdBlock struct {
	packed int64 // its size after the header
	last   bool
}

func zstdBlockAt(head []byte) zstdBlock {
	const repeatedByte = 1 // a kind of block
	block := zstdBlock{packed: int64(binary.LittleEndian.Uint16(head))>>3 | int64(head[2])<<13, last: head[0]&1 != 0}
	if head[0]>>1&3 == repeatedByte {
		block.packed = 1
	}
	return block
}

// zstdFrames follows RFC 8878, section 3.1.1.
type zstdFrames struct {
	stop     func() bool // is asked when the source is at a frame
	inFrame  bool
	checksum int64 // its size, after the last block
}

func (f *zstdFrames) next(source *bufio.Reader) (int64, error) {
	if !f.inFrame {
		return f.header(source)
	}
	head, err := source.Peek(zstdBlockHeader)
	if err != nil {
		return 0, unexpected(err)
	}
	block := zstdBlockAt(head)
	if block.last {
		f.inFrame = false
		return zstdBlockHeader + block.packed + f.checksum, nil
	}
	return zstdBlockHeader + block.packed, nil
}

func (f *zstdFrames) header(source *bufio.Reader) (int64, error) {
	mark, err := nextMark(source)
	if err != nil {
		return 0, err
	}
	if mark != zstdMark || f.stop() {
		return 0, io.EOF
	}
	head, err := source.Peek(len(mark) + 1)
	if err != nil {
		return 0, unexpected(err)
	}
	flags := head[len(mark)]
	singleSegment := flags & 0x20
	window := 1 - sizeIf(singleSegment, 1)
	dictionary := [...]int64{0, 1, 2, 4}[flags&3]
	contentSize := [...]int64{sizeIf(singleSegment, 1), 2, 4, 8}[flags>>6]
	f.inFrame = true
	f.checksum = sizeIf(flags&0x04, 4)
	return int64(len(head)) + window + dictionary + contentSize, nil
}
