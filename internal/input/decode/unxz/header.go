package unxz

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"slices"
)

const (
	otherFilters    = 0x03 // their number
	hasPackedSize   = 0x40
	hasUnpackedSize = 0x80
	lzma2Filter     = "\x21\x01" // its number, and the length of its one setting
	maxWindowCode   = 40
	unknownSize     = -1
)

var (
	errHeader = errors.New("xz: bad block header")
	errFilter = errors.New("xz: unsupported filter")
)

// A header is what is known of a block before it is read.
type header struct {
	size             int64 // its own
	packed, unpacked int64 // or unknownSize
	window           int
	check            checkKind
	filters          []filter // in the order in which they were applied
}

func readHeader(source *bufio.Reader, check checkKind, maxWindow int64) (header, error) {
	words, _ := source.Peek(1) // the caller has seen it
	raw := make([]byte, 4*(int(words[0])+1))
	if err := readFull(source, raw); err != nil {
		return header{}, err
	}
	if !endsWithChecksum(raw) {
		return header{}, errHeader
	}
	flags, fields := raw[1], raw[2:len(raw)-4]
	if flags&^(otherFilters|hasPackedSize|hasUnpackedSize) != 0 {
		return header{}, errFilter
	}
	h := header{size: int64(len(raw)), check: check}
	h.packed, fields = cutSize(fields, flags&hasPackedSize != 0)
	h.unpacked, fields = cutSize(fields, flags&hasUnpackedSize != 0)
	for range flags & otherFilters {
		f, rest, err := cutFilter(fields)
		if err != nil {
			return header{}, err
		}
		h.filters = append(h.filters, f)
		fields = rest
	}

	settings, isLZMA2 := bytes.CutPrefix(fields, []byte(lzma2Filter))
	switch {
	case len(fields) > 0 && !isLZMA2:
		return header{}, errFilter
	case len(settings) == 0 || settings[0] > maxWindowCode || !isZero(settings[1:]):
		return header{}, errHeader
	}
	window := int64(2|settings[0]&1) << (settings[0]/2 + 11)
	if window > maxWindow {
		return header{}, ErrWindow
	}
	h.window = int(window)
	return h, nil
}

// cutSize returns no rest if the number is malformed.
func cutSize(fields []byte, present bool) (size int64, rest []byte) {
	if !present {
		return unknownSize, fields
	}
	value, n := binary.Uvarint(fields)
	if n <= 0 || int64(value) < 0 {
		return unknownSize, nil
	}
	return int64(value), fields[n:]
}

// A checkKind is the kind of checksum that follows each block of a stream.
type checkKind byte

const (
	checkNone   checkKind = 0
	checkCRC32  checkKind = 1
	checkCRC64  checkKind = 4
	checkSHA256 checkKind = 10
)

func (k checkKind) known() bool {
	return k == checkNone || k == checkCRC32 || k == checkCRC64 || k == checkSHA256
}

// A check is a checksum in the making.
type check struct {
	kind checkKind
	hash hash.Hash // nil for checkNone
}

func newCheck(kind checkKind) check {
	c := check{kind: kind}
	switch kind {
	case checkCRC32:
		c.hash = crc32.NewIEEE()
	case checkCRC64:
		c.hash = crc64.New(crc64.MakeTable(crc64.ECMA))
	case checkSHA256:
		c.hash = sha256.New()
	case checkNone:
	}
	return c
}

func (c check) add(data []byte) {
	if c.hash != nil {
		c.hash.Write(data)
	}
}

// stored returns the sum as a file has it.
func (c check) stored() []byte {
	if c.hash == nil {
		return nil
	}
	sum := c.hash.Sum(nil)
	if c.kind != checkSHA256 {
		slices.Reverse(sum)
	}
	return sum
}
