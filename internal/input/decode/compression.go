package decode

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"

	"github.com/sgrep/sgrep/internal/input/decode/bunzip"
	"github.com/sgrep/sgrep/internal/input/decode/gunzip"
	"github.com/sgrep/sgrep/internal/input/decode/unxz"
	"github.com/sgrep/sgrep/internal/sys/hugepage"
)

// MaxWindow is the most that a decompressor may keep of what it has put out.
const MaxWindow = 128 << 20

var (
	// ErrCompressed is in every error that is a fault of compressed data.
	ErrCompressed = errors.New("compressed data")

	errWindow = fmt.Errorf("%w needs a window of more than %d MiB, which is the limit", ErrCompressed, MaxWindow>>20)
)

// A compression is a format.
type compression struct {
	marks []string
	open  func(packed *bufio.Reader, parallel bool) (io.Reader, error)
	large bool // whether its window may be
}

var compressions = []compression{
	{marks: []string{"\x1f\x8b\x08"}, open: openGzip},
	{marks: []string{"\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"}, open: openZstd, large: true},
	{marks: []string{"BZh?1AY&SY", "BZh?\x17rE8P\x90"}, open: openBzip2},
	{marks: []string{"\xfd7zXZ\x00"}, open: openXZ, large: true},
	{marks: []string{"\x04\x22\x4d\x18", "\x02\x21\x4c\x18"}, open: openLZ4},
}

func compressionOf(head []byte) *compression {
	for i, format := range compressions {
		for _, mark := range format.marks {
			if startsWith(head, mark) {
				return &compressions[i]
			}
		}
	}
	return nil
}

// Compressed reports whether data that starts with head is.
func Compressed(head []byte) bool { return compressionOf(head) != nil }

func beginsCompression(head []byte) bool {
	return slices.ContainsFunc(compressions, func(format compression) bool {
		return slices.ContainsFunc(format.marks, func(mark string) bool { return couldBegin(head, mark) })
	})
}

func openGzip(packed *bufio.Reader, _ bool) (io.Reader, error) { return gunzip.NewReader(packed), nil }

func openLZ4(packed *bufio.Reader, _ bool) (io.Reader, error) { return lz4.NewReader(packed), nil }

func openBzip2(packed *bufio.Reader, parallel bool) (io.Reader, error) {
	return bunzip.NewReader(packed, parallel), nil
}

func openXZ(packed *bufio.Reader, parallel bool) (io.Reader, error) {
	return unxz.NewReader(packed, MaxWindow, parallel), nil
}

// openZstd asks for one thread: the library's own pipeline takes twice the work, and longer.
func openZstd(packed *bufio.Reader, _ bool) (io.Reader, error) {
	decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1),
		zstd.WithDecoderMaxWindow(MaxWindow), zstd.WithDecoderMaxMemory(MaxWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

// Gunzip returns a reader of what a live gzip stream holds.
func Gunzip(packed io.Reader) io.Reader {
	return &unpacker{format: &compressions[0], packed: source{Reader: packed}}
}

// A source remembers how reading it failed, which is no fault of the data.
type source struct {
	io.Reader
	failure error
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		s.failure = err
	}
	return n, err
}

// An unpacker decompresses, and words the faults of all formats alike.
type unpacker struct {
	format   *compression
	packed   source
	parallel bool // whether the decoder may read ahead, and use another thread
	decoder  io.Reader
	before   uint64 // what had been allocated when that was opened
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.decoder == nil {
		u.before = u.allocated()
		decoder, err := u.format.open(bufio.NewReaderSize(&u.packed, HeadSize), u.parallel)
		if errors.Is(err, io.EOF) { // inside the header
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return 0, u.explain(err)
		}
		u.decoder = decoder
		defer hugepage.Renew() // the first read makes the window
	}
	n, err = u.decoder.Read(p)
	if err != nil {
		err = u.explain(err)
	}
	return n, err
}

func (u *unpacker) explain(err error) error {
	switch {
	case errors.Is(err, unxz.ErrWindow), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return errWindow
	case u.packed.failure != nil:
		return u.packed.failure
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%w ends early", ErrCompressed)
	case errors.Is(err, io.EOF):
		return io.EOF
	case strings.Contains(err.Error(), "unsupported"): // the libraries have no type for it
		return fmt.Errorf("%w is in a form that cannot be read (%w)", ErrCompressed, err)
	}
	return fmt.Errorf("%w is corrupt (%w)", ErrCompressed, err)
}

// close has a large window collected at once. Left to the collector's own pace, those
// of several files would pile up.
func (u *unpacker) close() {
	const large = 16 << 20
	if closer, ok := u.decoder.(io.Closer); ok {
		closer.Close()
	}
	if u.decoder != nil && u.allocated()-u.before > large {
		u.decoder = nil
		debug.FreeOSMemory()
	}
}

// allocated stops all threads for a moment, so it asks only where that matters.
func (u *unpacker) allocated() uint64 {
	var stats runtime.MemStats
	if u.format.large {
		runtime.ReadMemStats(&stats)
	}
	return stats.TotalAlloc
}
