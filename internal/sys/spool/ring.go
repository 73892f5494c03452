package spool

import (
	"fmt"
	"os"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A Ring keeps a stretch of an input in a temporary file. The stretch may move on for ever, as
// context does, and the file never grows past its capacity.
type Ring struct {
	Capacity int64

	file   *os.File // made when first needed
	origin int64    // an offset of the input that is at the start of the file
}

// Restart tells the ring that nothing before pos is needed, and that it holds
// nothing after.
func (s *Ring) Restart(pos int64) { s.origin = pos }

// Put keeps the bytes that the input has at pos.
func (s *Ring) Put(p []byte, pos int64) (err error) {
	if s.file == nil {
		s.file, err = fsys.TempFile()
		if err != nil {
			return ringError(err)
		}
	}
	return s.transfer(s.file.WriteAt, p, pos)
}

// Get fills p with those.
func (s *Ring) Get(p []byte, pos int64) error { return s.transfer(s.file.ReadAt, p, pos) }

func (s *Ring) transfer(move func([]byte, int64) (int, error), p []byte, pos int64) error {
	for len(p) > 0 {
		at := (pos - s.origin) % s.Capacity
		n, err := move(p[:min(int64(len(p)), s.Capacity-at)], at)
		if err != nil {
			return ringError(err)
		}
		p = p[n:]
		pos += int64(n)
	}
	return nil
}

// Close lets go of the file.
func (s *Ring) Close() {
	if s.file != nil {
		s.file.Close()
		s.file = nil
	}
}

func ringError(err error) error {
	return fmt.Errorf("cannot keep a long line in a temporary file in %s: %w", os.TempDir(), fsys.Cause(err))
}
