package blocks

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/input"
)

// A file is an input that can be read again, and does not make its reader wait.
type file interface {
	io.Reader
	io.ReaderAt
	io.Seeker
}

// asFile returns input and its position if it is a file, and otherwise nil.
func asFile(input io.Reader) (_ file, origin int64) {
	f, ok := input.(file)
	if !ok {
		return nil, 0
	}
	if osFile, ok := f.(*os.File); ok {
		// The files of /proc claim to be empty, and some are endless.
		if info, err := osFile.Stat(); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
			return nil, 0
		}
	}
	origin, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, 0
	}
	return f, origin
}

// A cancellableFile is one whose reads fail once a context has ended.
type cancellableFile struct {
	ctx  context.Context
	file io.ReaderAt
}

// Expect implements [input.Expecter].
func (f cancellableFile) Expect(from, to int64) { input.Expect(f.file, from, to) }

func (f cancellableFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.file.ReadAt(p, offset)
	return n, cmp.Or(context.Cause(f.ctx), err)
}
