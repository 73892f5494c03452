package unxz

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"
)

// step is how much is decoded at a time: it is still in the cache when it is checked and copied.
const step = 128 << 10

var (
	errBlockEnd  = errors.New("xz: end of block")
	errBlockSize = errors.New("xz: block is not of the size that its header gives")
	errCheck     = errors.New("xz: checksum mismatch")
)

// A block decodes one block after another, and keeps its buffers between them.
type block struct {
	header header
	chunks chunkDecoder
	check  check
	unread []byte // of the window, or of a filter
	err    error  // that comes after unread

	loaded []byte // the rest of the block, if it has been taken out of the source

	decoding  sync.WaitGroup
	abandoned atomic.Bool
}

func (b *block) begin(h header, source io.Reader) {
	b.header = h
	b.chunks.begin(source, h.window)
	b.check = newCheck(h.check)
	b.unread = nil
	b.err = nil
	b.loaded = b.loaded[:0]
}

// read returns errBlockEnd after a block that is intact.
func (b *block) read(p []byte) (int, error) {
	for len(b.unread) == 0 && b.err == nil {
		b.unread = b.decodeStep()
	}
	n := copy(p, b.unread)
	b.unread = b.unread[n:]
	return n, b.err
}

func (b *block) decodeStep() (text []byte) {
	text, b.err = b.chunks.decode(step)
	for i := range slices.Backward(b.header.filters) {
		text = b.header.filters[i].undo(text, b.err != nil)
	}
	b.check.add(text)
	if size := b.header.unpacked; size != unknownSize && b.chunks.unpacked > size {
		b.err = errBlockSize
	}
	if errors.Is(b.err, errBlockEnd) {
		b.err = b.verify()
	}
	return text
}

// verify reads the padding and the check.
func (b *block) verify() error {
	h, chunks := &b.header, &b.chunks
	if h.packed != unknownSize && h.packed != chunks.packed || h.unpacked != unknownSize && h.unpacked != chunks.unpacked {
		return errBlockSize
	}
	want := append(make([]byte, padding(chunks.packed)), b.check.stored()...)
	got := make([]byte, len(want))
	if err := readFull(chunks.source, got); err != nil {
		return err
	}
	if !bytes.Equal(got, want) {
		return errCheck
	}
	return errBlockEnd
}

func padding(size int64) int64 { return -size & 3 }

// record notes the sizes of a block that has been read, for the index, unless load has.
func (b *block) record(c *container) {
	if len(b.loaded) == 0 {
		b.recordSizes(c, b.chunks.packed, b.chunks.unpacked)
	}
}

func (b *block) recordSizes(c *container, packed, unpacked int64) {
	c.blocks.add(uint64(b.header.size+packed)+uint64(len(b.check.stored())), uint64(unpacked))
}

func (b *block) fitsInMemory() bool {
	h := &b.header
	return len(h.filters) == 0 && h.packed > 0 && h.packed <= maxPackedAhead && h.unpacked > 0 && h.unpacked <= maxUnpackedAhead
}

// load takes the block out of the source, so that the container can go on to the next. If
// some of it is missing, decoding finds that out.
func (b *block) load(c *container) {
	h := &b.header
	size := int(h.packed+padding(h.packed)) + len(b.check.stored())
	b.loaded = slices.Grow(b.loaded, size)[:size]
	n, _ := io.ReadFull(c.source, b.loaded)
	b.chunks.source = bytes.NewReader(b.loaded[:n])
	b.recordSizes(c, h.packed, h.unpacked)
}

// decodeWhole decodes a loaded block into a window that has room for all of it.
func (b *block) decodeWhole() {
	w := &b.chunks.window
	w.reserve(int(b.header.unpacked) + step)
	for b.err == nil && !b.abandoned.Load() {
		b.decodeStep()
	}
	b.unread = w.buffer[:w.pos]
}
