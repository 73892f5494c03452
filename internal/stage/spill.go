package stage

import (
	"errors"
	"fmt"
	"os"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// ErrLineTooLong ends a search whose input is not a file, at a line that
// would take more than [Options.MaxLineSize] to keep.
var ErrLineTooLong = errors.New("the line, with any context before it, is too long to keep")

// A spill keeps a stretch of the input in a temporary file. The stretch may move
// on for ever, as context does, so the file is a ring: it never grows past the
// longest stretch allowed.
type spill struct {
	file     *os.File // made when first needed
	capacity int64
	origin   int64 // an offset of the input that is at the start of the file
}

// restart tells the spill that nothing before pos is needed, and that it holds
// nothing after.
func (s *spill) restart(pos int64) { s.origin = pos }

func (s *spill) write(p []byte, pos int64) (err error) {
	if s.file == nil {
		s.file, err = fsys.TempFile()
		if err != nil {
			return spillError(err)
		}
	}
	return s.transfer(s.file.WriteAt, p, pos)
}

func (s *spill) read(p []byte, pos int64) error { return s.transfer(s.file.ReadAt, p, pos) }

func (s *spill) transfer(move func([]byte, int64) (int, error), p []byte, pos int64) error {
	for len(p) > 0 {
		at := (pos - s.origin) % s.capacity
		n, err := move(p[:min(int64(len(p)), s.capacity-at)], at)
		if err != nil {
			return spillError(err)
		}
		p = p[n:]
		pos += int64(n)
	}
	return nil
}

func (s *spill) close() {
	if s.file != nil {
		s.file.Close()
		s.file = nil
	}
}

func spillError(err error) error {
	return fmt.Errorf("cannot keep a long line in a temporary file in %s: %w", os.TempDir(), fsys.Cause(err))
}
