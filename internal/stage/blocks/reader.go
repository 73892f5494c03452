package blocks

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/sys/hugepage"
)

// The errors of reading.
var (
	ErrTruncated   = errors.New("the file was truncated while it was being searched")
	ErrLineTooLong = errors.New("the line, with any context before it, is too long to keep")
)

// A Reader reads one input after another, in order. Offsets count from where the input was at the start.
type Reader struct {
	Err error // that has ended the input: io.EOF, unless it failed

	buffer []byte
	file   file      // nil if the input is none
	origin int64     // where that was at the start
	offset int64     // of the next read
	stream lookahead // the input, if that is no file
}

// Open starts on an input. If that is a file, it is returned, with the place where it is.
func (r *Reader) Open(input io.Reader) (_ io.ReaderAt, origin int64) {
	r.Err = nil
	r.offset = 0
	r.file, r.origin = asFile(input)
	if r.file == nil {
		r.stream.source = input
		return nil, 0
	}
	return r.file, r.origin
}

// Close lets go of the input.
func (r *Reader) Close() {
	r.stream.spill.Close()
	r.stream = lookahead{}
	r.file = nil
}

// SetBlockSize says how much is read at a time.
func (r *Reader) SetBlockSize(size int) {
	if len(r.buffer) != size {
		r.buffer = hugepage.Make[byte](size)
	}
}

// Next returns the next block, or at most so many bytes. Of a stream, it returns whatever one read brings.
func (r *Reader) Next(most int64) []byte { return r.NextInto(r.buffer, most) }

// NextInto is Next with a buffer of the caller's.
func (r *Reader) NextInto(buffer []byte, most int64) []byte {
	const maxEmptyReads = 100 // in a row, with no error either
	buffer = buffer[:min(int64(len(buffer)), most)]
	input, least := io.Reader(&r.stream), 1
	if r.file != nil {
		input = r.file
		least = len(buffer)
	}
	n := 0
	for empty := 0; n < least && r.Err == nil; empty++ {
		var got int
		got, r.Err = input.Read(buffer[n:])
		if got > 0 {
			n += got
			empty = 0
		} else if r.Err == nil && empty == maxEmptyReads {
			r.Err = io.ErrNoProgress
		}
	}
	r.offset += int64(n)
	return buffer[:n]
}

// Ahead returns a reader of what a stream has still to give. Next gives that again.
func (r *Reader) Ahead() io.Reader {
	if r.Err != nil {
		return bytes.NewReader(nil)
	}
	return r.stream.ahead()
}

// Offset returns that of the next read.
func (r *Reader) Offset() int64 { return r.offset }

// MoveTo has a file read from an offset on.
func (r *Reader) MoveTo(offset int64) error {
	r.offset = offset
	r.Err = nil
	_, err := r.file.Seek(r.origin+offset, io.SeekStart)
	return err
}

// Size returns that of a file, which is not positive if it will not tell. A file may lie, and may grow.
func (r *Reader) Size() (int64, error) {
	end, unknown := r.file.Seek(0, io.SeekEnd)
	if unknown != nil {
		return 0, nil //nolint:nilerr // it can still be read to its end
	}
	_, err := r.file.Seek(r.origin+r.offset, io.SeekStart)
	return end - r.origin, err
}

// Section returns so much of a file, to be read at any offset until a context ends.
func (r *Reader) Section(ctx context.Context, size int64) *io.SectionReader {
	return io.NewSectionReader(cancellableFile{ctx, r.file}, r.origin, size)
}
