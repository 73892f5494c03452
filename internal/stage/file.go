package stage

import (
	"io"
	"os"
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

// sizeOf returns the size of f, or 0 if it will not tell, and leaves it at pos.
func sizeOf(f file, pos int64) (size int64, err error) {
	if size, unknown := f.Seek(0, io.SeekEnd); unknown == nil {
		_, err = f.Seek(pos, io.SeekStart)
		return size, err
	}
	return 0, nil
}
