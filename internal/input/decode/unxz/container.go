package unxz

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

const (
	streamMark = "\xfd7zXZ\x00"
	footerMark = "YZ"
	edgeSize   = 12 // of a stream's header, and of its footer
)

var (
	errStream = errors.New("xz: bad stream header or footer")
	errIndex  = errors.New("xz: bad index")
)

// A container reads what lies around the blocks: the headers, indexes and footers of streams.
type container struct {
	source    *bufio.Reader
	maxWindow int64

	inStream bool
	flags    [2]byte // of the present stream
	blocks   blockList
}

// A blockList sums up the sizes of blocks, to compare those read with those in the index.
type blockList struct {
	count uint64
	sum   uint32
}

func (l *blockList) add(packed, unpacked uint64) {
	sizes := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, packed), unpacked)
	l.sum = crc32.Update(l.sum, crc32.IEEETable, sizes)
	l.count++
}

// nextHeader returns the header of the next block, or io.EOF after the last stream.
func (c *container) nextHeader() (header, error) {
	for {
		if !c.inStream {
			if err := c.beginStream(); err != nil {
				return header{}, err
			}
		}
		first, err := c.source.Peek(1)
		if err != nil {
			return header{}, unexpected(err)
		}
		if first[0] != 0 {
			return readHeader(c.source, checkKind(c.flags[1]), c.maxWindow)
		}
		if err := c.endStream(); err != nil {
			return header{}, err
		}
	}
}

// beginStream reads the header of a stream, or returns io.EOF if something else comes next.
func (c *container) beginStream() error {
	if head, _ := c.source.Peek(len(streamMark)); string(head) != streamMark {
		return io.EOF
	}
	var edge [edgeSize]byte
	if err := readFull(c.source, edge[:]); err != nil {
		return err
	}
	if !endsWithChecksum(edge[len(streamMark):]) {
		return errStream
	}
	c.flags = [2]byte(edge[len(streamMark):])
	if c.flags[0] != 0 || !checkKind(c.flags[1]).known() {
		return errors.New("xz: unsupported kind of check")
	}
	c.inStream = true
	c.blocks = blockList{}
	return nil
}

// endStream reads the index and the footer.
func (c *container) endStream() error {
	size, err := c.readIndex()
	if err != nil {
		return err
	}
	var edge [edgeSize]byte
	if err := readFull(c.source, edge[:]); err != nil {
		return err
	}
	fields := append(binary.LittleEndian.AppendUint32(nil, uint32(size/4-1)), c.flags[:]...)
	want := binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(fields))
	if string(edge[:]) != string(want)+string(fields)+footerMark {
		return errStream
	}
	c.inStream = false
	return nil
}

func (c *container) readIndex() (size int64, _ error) {
	index := &indexReader{source: c.source}
	index.number() // the zero that tells it from a block
	count := index.number()
	var listed blockList
	for listed.count < min(count, c.blocks.count) {
		packed := index.number()
		listed.add(packed, index.number())
	}
	valid := count == c.blocks.count && listed == c.blocks
	for valid && index.err == nil && index.size%4 != 0 {
		valid = index.number() == 0
	}
	if index.err != nil {
		return 0, index.err
	}
	if !valid {
		return 0, errIndex
	}
	var sum [4]byte
	if err := readFull(c.source, sum[:]); err != nil {
		return 0, err
	}
	if binary.LittleEndian.Uint32(sum[:]) != index.sum {
		return 0, errIndex
	}
	return index.size + int64(len(sum)), nil
}

// An indexReader reads numbers, and keeps the size and the checksum of their bytes.
type indexReader struct {
	source io.ByteReader
	size   int64
	sum    uint32
	err    error
}

func (r *indexReader) ReadByte() (byte, error) {
	c, err := r.source.ReadByte()
	r.sum = crc32.Update(r.sum, crc32.IEEETable, []byte{c})
	r.size++
	return c, err
}

func (r *indexReader) number() (n uint64) {
	if r.err == nil {
		n, r.err = binary.ReadUvarint(r)
		r.err = unexpected(r.err)
	}
	return n
}

// endsWithChecksum reports whether the last four bytes are the CRC-32 of the others.
func endsWithChecksum(data []byte) bool {
	end := len(data) - 4
	return binary.LittleEndian.Uint32(data[end:]) == crc32.ChecksumIEEE(data[:end])
}

func isZero(data []byte) bool { return len(bytes.TrimLeft(data, "\x00")) == 0 }

// readFull reads bytes that must be there.
func readFull(source io.Reader, p []byte) error {
	_, err := io.ReadFull(source, p)
	return unexpected(err)
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
