package partial

import (
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/wire"
)

// maxRecord is the size of the largest. A group's label and a distinct value take at most half of it.
const maxRecord = 8 << 20

// A recordWriter prints records as the lines of one shard. After an error, it only returns that.
type recordWriter struct {
	lines      lineWriter
	compressor *gzip.Writer
	buffer     *bufio.Writer
}

func newRecordWriter(console output.Console, shard ID) *recordWriter {
	w := &recordWriter{lines: lineWriter{console: console, next: Line{Shard: shard}}}
	w.compressor, _ = gzip.NewWriterLevel(&w.lines, gzip.BestSpeed) // the level is valid
	w.buffer = bufio.NewWriter(w.compressor)
	return w
}

func (w *recordWriter) put(record []byte) error {
	if len(record) > maxRecord {
		return fmt.Errorf("a partial result has no room for a record of more than %d MiB", maxRecord>>20)
	}
	_, _ = w.buffer.Write(wire.AppendCount(w.buffer.AvailableBuffer(), int64(len(record)))) // the buffer keeps its error
	_, err := w.buffer.Write(record)
	return err
}

func (w *recordWriter) close() error {
	if err := w.buffer.Flush(); err != nil {
		return err
	}
	if err := w.compressor.Close(); err != nil {
		return err
	}
	return w.lines.close()
}

// A Reader reads the partial results of one shard after another. It is at one record, whose parts
// are taken through the embedded reader.
type Reader struct {
	wire.Reader

	decompressor gzip.Reader
	buffer       *bufio.Reader
	record       []byte
	err          error // io.EOF after the last record
	entries      int64 // of all shards so far
}

// Open starts on the data of a shard's lines. It gives each of its messages to a function, and returns its head.
func (r *Reader) Open(data io.Reader, each func(Message)) (*Head, error) {
	if r.decompressor.Reset(data) != nil {
		return nil, ErrDamaged
	}
	if r.buffer == nil {
		r.buffer = bufio.NewReader(&r.decompressor)
	}
	r.buffer.Reset(&r.decompressor)
	r.Reset(nil)
	r.err = nil
	for r.Next() {
		kind := Kind(r.Count(int64(PartWithoutLines)))
		if kind == headRecord {
			head := readHead(&r.Reader)
			return head, r.Check()
		}
		if m := readMessage(&r.Reader, kind); r.Done() {
			each(m)
		}
	}
	return nil, ErrDamaged
}

// Check returns [ErrDamaged] unless all of the present record has been read, and found right.
func (r *Reader) Check() error {
	if !r.Done() {
		return ErrDamaged
	}
	return nil
}

// Next checks the present record, and goes on to the next. It reports whether there is one: see [Reader.Err].
func (r *Reader) Next() bool {
	if r.err == nil {
		r.err = r.Check()
	}
	if r.err == nil {
		r.err = r.read()
	}
	return r.err == nil
}

func (r *Reader) read() error {
	r.Reset(nil)
	size, err := binary.ReadUvarint(r.buffer)
	switch {
	case errors.Is(err, io.EOF):
		return io.EOF
	case err != nil || size > maxRecord:
		return ErrDamaged
	}
	r.record = slices.Grow(r.record[:0], int(size))[:size]
	if _, err := io.ReadFull(r.buffer, r.record); err != nil {
		return ErrDamaged
	}
	r.Reset(r.record)
	return nil
}

// Err returns [ErrDamaged] unless Next has come to the end, and all records were right.
func (r *Reader) Err() error {
	if errors.Is(r.err, io.EOF) && r.Done() {
		return nil
	}
	return ErrDamaged
}

// First goes on to the record with which every report starts. If there is none, the reader fails.
func (r *Reader) First() { r.Require(r.Next()) }

// Entries takes a positive number of those. All that it gives add up to at most [MaxEntries].
func (r *Reader) Entries() int64 {
	n := r.Count(MaxEntries - r.entries)
	r.Require(n > 0)
	r.entries += n
	return n
}
