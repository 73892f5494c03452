package unxz

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

// An lzipReader decodes one member of an lzip file: a header, LZMA data with an end mark,
// and a trailer.
type lzipReader struct {
	text     *plainLZMA
	checksum uint32
	size     uint64
}

// NewLzipReader returns a reader of what the next member of an lzip file holds.
func NewLzipReader(packed *bufio.Reader, maxWindow int) (io.Reader, error) {
	var header [6]byte // a mark, a version, and the window
	if err := readFull(packed, header[:]); err != nil {
		return nil, err
	}
	power := int64(1) << (header[5] & 0x1f)
	text, err := newPlainLZMA(packed, usualParams, power-power/16*int64(header[5]>>5), unknownSize, maxWindow)
	return &lzipReader{text: text}, err
}

func (r *lzipReader) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	r.checksum = crc32.Update(r.checksum, crc32.IEEETable, p[:n])
	r.size += uint64(n)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	var trailer [20]byte // the checksum, the size of the text, and that of the member
	if err := readFull(r.text.source, trailer[:]); err != nil {
		return n, err
	}
	if binary.LittleEndian.Uint32(trailer[:]) != r.checksum || binary.LittleEndian.Uint64(trailer[4:]) != r.size {
		return n, errors.New("lzip: checksum mismatch")
	}
	return n, io.EOF
}
