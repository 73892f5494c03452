// Package unpack decompresses data in any of the formats that it knows by their first bytes.
package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/sgrep/sgrep/internal/input/decode/access"
	"github.com/sgrep/sgrep/internal/input/decode/members"
	"github.com/sgrep/sgrep/internal/input/decode/unxz"
	"github.com/sgrep/sgrep/internal/sys/hugepage"
)

const (
	// MaxWindow is the most that a decompressor may keep of what it has put out.
	MaxWindow = 128 << 20

	bufferSize = 32 << 10
)

var (
	// ErrCompressed is in every error that is a fault of compressed data.
	ErrCompressed = errors.New("compressed data")

	// ErrWindow is the error for data that needs more than MaxWindow.
	ErrWindow = fmt.Errorf("%w needs a window of more than %d MiB, which is the limit", ErrCompressed, MaxWindow>>20)

	// ErrCutShort is the error for data that ends in the middle.
	ErrCutShort = fmt.Errorf("%w ends early", ErrCompressed)

	// ErrTrailing tells of bytes after the compressed data that are not padding.
	ErrTrailing = fmt.Errorf("%w is followed by other bytes, which were not searched", ErrCompressed)

	errNoFormat = errors.New("it starts with no known mark")
)

// A Reader gives the content of compressed streams that follow each other, in one format or
// several, with any number of zeros after each. It words the faults of all formats alike.
type Reader struct {
	// Threads is how many may decode, with the caller's. Only that one reads the input.
	Threads int

	// Arrived is nil if the input never waits. Otherwise it reports whether a read would not wait now.
	Arrived func() bool

	// Lenient takes other bytes after the data for its end, where the format's own program
	// does. Trailing is set when that has happened.
	Lenient, Trailing bool

	// Plain, if set, peeks at other bytes after the data. If it reports true, all the rest is
	// given as it is.
	Plain func(rest *bufio.Reader) bool

	// Points, if set, is told from where [NewReaderAt] can start. That takes one thread.
	Points *access.Recorder

	source  source
	text    int64 // how much has been given
	packed  *bufio.Reader
	first   *format   // that the data is known to start with, if any
	format  *format   // of the latest stream
	decoder io.Reader // nil between streams
	before  uint64    // what had been allocated when that was opened
	err     error
}

// NewReader returns a reader of what packed holds. It must be closed.
func NewReader(packed io.Reader) *Reader {
	r := &Reader{source: source{reader: packed}}
	r.packed = bufio.NewReaderSize(&r.source, bufferSize)
	return r
}

// NewLZMAReader is NewReader for data that is known to be lzma, whatever its header.
func NewLZMAReader(packed io.Reader) *Reader {
	r := NewReader(packed)
	r.first = &format{open: openLZMA, large: true, marks: []string{"\x5d"}}
	return r
}

func (r *Reader) Read(p []byte) (n int, _ error) {
	for n == 0 && r.err == nil && len(p) > 0 {
		var err error
		n, err = r.read(p)
		if err != nil {
			r.err = r.explain(err)
		}
	}
	return n, r.err
}

func (r *Reader) read(p []byte) (n int, err error) {
	if r.decoder == nil {
		if err := r.beginStream(); err != nil {
			return 0, err
		}
		defer hugepage.Renew() // the first read makes the window
	}
	n, err = r.decoder.Read(p)
	r.text += int64(n)
	if errors.Is(err, io.EOF) {
		r.endStream()
		return n, nil
	}
	return n, err
}

// beginStream opens the next decoder, or returns io.EOF.
func (r *Reader) beginStream() error {
	if r.first != nil && r.format == nil {
		return r.open(r.first)
	}
	head, err := r.nextHead()
	switch next := formatOf(head); {
	case next != nil && next.open == nil:
		return fmt.Errorf("%w is in a format that cannot be read (%s)", ErrCompressed, next.name)
	case next != nil:
		if r.Points != nil {
			r.Points.Start(r.offset(), r.text)
		}
		return r.open(next)
	case len(head) == 0:
		return err
	case r.format == nil:
		return errNoFormat
	case r.Plain != nil && r.Plain(r.packed):
		return r.open(&format{open: openPlain})
	case r.format.mayBegin(head):
		return io.ErrUnexpectedEOF
	case r.Lenient && r.format.lenient:
		r.Trailing = true
		return io.EOF
	}
	return ErrTrailing
}

// readsAhead reports whether a decoder may read blocks for a second thread, whenever it likes.
func (r *Reader) readsAhead() bool { return r.Threads > 1 && r.Arrived == nil }

func (r *Reader) sideBySide(format members.Format, inOrder members.InOrder) io.Reader {
	arrived := func() bool { return r.Arrived == nil || r.Arrived() }
	return members.NewReader(r.packed, arrived, format, inOrder, r.Threads)
}

// SideBySide reports whether all threads are decoding just now.
func (r *Reader) SideBySide() bool {
	decoder, ok := r.decoder.(*members.Reader)
	return ok && decoder.SideBySide()
}

func openPlain(r *Reader) (io.Reader, error) { return r.packed, nil }

func (r *Reader) open(next *format) error {
	r.format = next
	r.before = r.allocated()
	decoder, err := next.open(r)
	if err != nil {
		return unexpected(err)
	}
	r.decoder = decoder
	return nil
}

// nextHead passes over the zeros after a stream, and returns enough of what follows to tell its format.
func (r *Reader) nextHead() (head []byte, err error) {
	for len(head) == 0 {
		if _, err := r.packed.Peek(1); err != nil {
			return nil, err
		}
		buffered, _ := r.packed.Peek(r.packed.Buffered())
		head = buffered
		if r.format != nil {
			head = bytes.TrimLeft(buffered, "\x00")
		}
		_, _ = r.packed.Discard(len(buffered) - len(head))
	}
	for err == nil && len(head) < maxMark && !Compressed(head) {
		head, err = r.packed.Peek(len(head) + 1)
	}
	return head, err
}

// endStream takes back what the decoder has read past its data, and lets go of the decoder.
func (r *Reader) endStream() {
	if decoder, ok := r.decoder.(interface{ Unused() []byte }); ok {
		buffered, _ := r.packed.Peek(r.packed.Buffered())
		r.source.returned = slices.Concat(decoder.Unused(), buffered, r.source.returned)
		r.packed.Reset(&r.source)
	}
	r.Close()
}

func (r *Reader) explain(err error) error {
	switch {
	case errors.Is(err, unxz.ErrWindow), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return ErrWindow
	case r.source.err != nil && !errors.Is(r.source.err, io.EOF): // no fault of the data
		return r.source.err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return ErrCutShort
	case errors.Is(err, io.EOF), errors.Is(err, ErrCompressed):
		return err
	case errors.Is(err, zstd.ErrUnknownDictionary):
		return fmt.Errorf("%w cannot be read without the dictionary that it was made with", ErrCompressed)
	case strings.Contains(err.Error(), "unsupported"): // the libraries have no type for it
		return fmt.Errorf("%w is in a form that cannot be read (%w)", ErrCompressed, err)
	}
	return fmt.Errorf("%w is corrupt (%w)", ErrCompressed, err)
}

// Close stops the decoder, and has a large window collected at once. Left to the collector's
// own pace, those of several files would pile up.
func (r *Reader) Close() error {
	const large = 16 << 20
	if r.decoder == nil {
		return nil
	}
	if closer, ok := r.decoder.(io.Closer); ok {
		closer.Close()
	}
	r.decoder = nil
	if r.allocated()-r.before > large {
		debug.FreeOSMemory()
	}
	return nil
}

// allocated stops all threads for a moment, so it asks only where that matters.
func (r *Reader) allocated() uint64 {
	var stats runtime.MemStats
	if r.format.large {
		runtime.ReadMemStats(&stats)
	}
	return stats.TotalAlloc
}

// A source is the packed input. It remembers how that ended, and takes bytes back.
type source struct {
	reader   io.Reader
	offset   int64 // in reader
	returned []byte
	err      error
}

func (s *source) Read(p []byte) (n int, _ error) {
	if len(s.returned) > 0 {
		n = copy(p, s.returned)
		s.returned = s.returned[n:]
		return n, nil
	}
	if s.err == nil {
		n, s.err = s.reader.Read(p)
		s.offset += int64(n)
	}
	return n, s.err
}
