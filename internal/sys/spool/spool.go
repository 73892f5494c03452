// Package spool keeps more than fits in memory: bytes to be read again, and records to be sorted.
package spool

import (
	"fmt"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// inMemory is how much a spool holds before it uses a file.
const inMemory = 256 << 10

// A Spool is bytes that are appended to and read at any offset. All but the latest go to an
// unnamed temporary file. The zero Spool is empty.
type Spool struct {
	// Memory, if it is more than the usual, is how much it holds before it first uses a file.
	Memory int

	file    *os.File
	written int64  // to the file
	latest  []byte // what comes after that
}

// Len returns the number of bytes.
func (s *Spool) Len() int64 { return s.written + int64(len(s.latest)) }

// Write implements [io.Writer].
func (s *Spool) Write(p []byte) (int, error) {
	s.latest = append(longbuf.Grow(s.latest, len(p)), p...)
	if len(s.latest) < inMemory || s.file == nil && len(s.latest) < s.Memory {
		return len(p), nil
	}
	var err error
	if s.file == nil {
		s.file, err = fsys.TempFile()
	}
	if err == nil {
		_, err = s.file.WriteAt(s.latest, s.written)
	}
	if err != nil {
		return 0, fmt.Errorf("cannot write to a temporary file in %s: %w", os.TempDir(), fsys.Cause(err))
	}
	s.written += int64(len(s.latest))
	s.latest = longbuf.Free(s.latest)
	return len(p), nil
}

// ReadAt implements [io.ReaderAt].
func (s *Spool) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset < s.written {
		n, err = s.file.ReadAt(p[:min(int64(len(p)), s.written-offset)], offset)
		if err != nil {
			return n, fmt.Errorf("cannot read a temporary file: %w", fsys.Cause(err))
		}
	}
	if from := offset + int64(n) - s.written; from >= 0 && from < int64(len(s.latest)) {
		n += copy(p[n:], s.latest[from:])
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}

// Reset empties the spool, and lets go of its file.
func (s *Spool) Reset() {
	if s.file != nil {
		s.file.Close()
	}
	*s = Spool{Memory: s.Memory, latest: longbuf.Free(s.latest)}
}
