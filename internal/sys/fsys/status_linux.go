package fsys

import (
	"golang.org/x/sys/unix"
)

// Status describes the open file.
func (f *File) Status() (Status, error) {
	var stat unix.Stat_t
	err := fstat(f.fd, &stat)
	return statusFrom(&stat), err
}

func fstat(fd int, stat *unix.Stat_t) error {
	_, err := retry(func() (int, error) { return 0, unix.Fstat(fd, stat) })
	return err
}
