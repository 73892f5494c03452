package unpack

import (
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input/decode/gunzip"
	"github.com/sgrep/sgrep/internal/input/magic"
)

// NewDeflateReader is NewReader for data that is known to be DEFLATE, with zlib's wrapping or bare.
func NewDeflateReader(packed io.Reader) *Reader {
	r := NewReader(packed)
	r.first = &format{open: openDeflate}
	return r
}

// openDeflate tells a header of zlib by its method and its check (RFC 1950, section 2.2).
func openDeflate(r *Reader) (io.Reader, error) {
	head, err := r.packed.Peek(2)
	switch {
	case len(head) == 0 && errors.Is(err, io.EOF):
		return r.packed, nil
	case err != nil:
		return nil, err
	}
	if head[0]&0x8f == 8 && (int(head[0])<<8|int(head[1]))%31 == 0 {
		return gunzip.NewZlibReader(r.packed), nil
	}
	return gunzip.NewBareReader(r.packed), nil
}

// zlibMarks are the usual headers of zlib that no UTF-8 text starts with. They are too short to go by
// in a tree, where git's objects have them too.
var zlibMarks = [...]string{"x\x01", "x\x9c", "x\xda"}

// MessageReader returns the function that opens a message of a network protocol that starts with
// head, or nil if that is not compressed. Beside the formats of files it knows zlib, as GELF has it.
func MessageReader(head []byte) func(io.Reader) *Reader {
	switch {
	case Compressed(head):
		return NewReader
	case magic.Has(head, zlibMarks[:]...):
		return NewDeflateReader
	}
	return nil
}

// MayBeginMessage is MayBegin for MessageReader.
func MayBeginMessage(head []byte) bool { return MayBegin(head) || magic.Begins(head, zlibMarks[:]...) }
