package unpack

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input/magic"
)

// A frameReader gives a library the frames of one format, and ends where they do. Left to
// themselves, the libraries read past that point, and take whatever follows for a fault.
type frameReader struct {
	source *bufio.Reader
	parts  frameParts
	left   int64 // of the present part
}

// frameParts knows the layout of a format: a frame is a header and blocks.
type frameParts interface {
	// next returns the size of the part that the source is at, or io.EOF after the last frame.
	next(source *bufio.Reader) (int64, error)
}

func (r *frameReader) Read(p []byte) (n int, err error) {
	if r.left == 0 {
		r.left, err = r.parts.next(r.source)
		if err != nil {
			return 0, err
		}
	}
	n, err = r.source.Read(p[:min(int64(len(p)), r.left)])
	r.left -= int64(n)
	return n, unexpected(err)
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// sizeIf returns size if a flag is set.
func sizeIf(flag byte, size int64) int64 {
	if flag == 0 {
		return 0
	}
	return size
}

func isSkippable(head []byte) bool { return magic.Has(head, skippableMark) && head[0]>>4 == 5 }

// skipFrame passes over a skippable frame, which holds no text.
func skipFrame(packed *bufio.Reader) error {
	var header [8]byte
	_, err := io.ReadFull(packed, header[:])
	if err == nil {
		_, err = io.CopyN(io.Discard, packed, int64(binary.LittleEndian.Uint32(header[4:])))
	}
	return unexpected(err)
}

// nextMark passes over skippable frames, and returns the four bytes after them, if there are so many.
func nextMark(source *bufio.Reader) (mark string, _ error) {
	for {
		head, _ := source.Peek(len(skippableMark)) // the source gives any error again
		if !isSkippable(head) {
			return string(head), nil
		}
		if err := skipFrame(source); err != nil {
			return "", err
		}
	}
}

// lz4Frames follows the LZ4 frame format. A legacy frame has no end mark, and ends before
// a number that cannot be the size of a block.
type lz4Frames struct {
	mark                         string // of the present frame, or empty between frames
	blockChecksum, frameChecksum int64  // their sizes
}

func (f *lz4Frames) next(source *bufio.Reader) (int64, error) {
	const maxLegacyBlock = 8<<20 + 8<<20/255 + 16
	if f.mark == "" {
		return f.header(source)
	}
	head, err := source.Peek(4)
	if f.mark == legacyLZ4Mark && len(head) == 0 {
		return 0, err
	}
	if err != nil {
		return 0, unexpected(err)
	}
	size := int64(binary.LittleEndian.Uint32(head))
	switch {
	case f.mark == legacyLZ4Mark && (size == 0 || size > maxLegacyBlock):
		return 0, io.EOF
	case size == 0:
		f.mark = ""
		return 4 + f.frameChecksum, nil
	}
	return 4 + size&(1<<31-1) + f.blockChecksum, nil
}

func (f *lz4Frames) header(source *bufio.Reader) (int64, error) {
	mark, err := nextMark(source)
	switch {
	case err != nil:
		return 0, err
	case mark == legacyLZ4Mark:
		*f = lz4Frames{mark: mark}
		return int64(len(mark)), nil
	case mark != lz4Mark:
		return 0, io.EOF
	}
	head, err := source.Peek(len(mark) + 1)
	if err != nil {
		return 0, unexpected(err)
	}
	flags := head[len(mark)]
	*f = lz4Frames{mark: mark, blockChecksum: sizeIf(flags&0x10, 4), frameChecksum: sizeIf(flags&0x04, 4)}
	contentSize, dictionary := sizeIf(flags&0x08, 8), sizeIf(flags&0x01, 4)
	return int64(len(head)) + 2 + contentSize + dictionary, nil
}
