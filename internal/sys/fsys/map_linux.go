package fsys

import (
	"errors"
	"io"
	"math/bits"
	"os"

	"golang.org/x/sys/unix"
)

// A Mapper shows parts of an open file as memory.
type Mapper struct{ fd int }

// MapperOf returns that of a regular file on a local disk. Another kind may keep a page fault waiting for minutes.
func MapperOf(file io.Reader) (_ Mapper, ok bool) {
	m := Mapper{fd: -1}
	switch f := file.(type) {
	case *File:
		m.fd = f.fd
	case *os.File:
		if conn, err := f.SyscallConn(); err == nil {
			_ = conn.Control(func(fd uintptr) { m.fd = int(fd) }) // a closed file is not local
		}
	}
	return m, bits.UintSize == 64 && m.fd >= 0 && isLocal(m.fd)
}

// With calls use with so many bytes from an offset on. To touch those that the file has lost is a fault.
//
// It fails if the last of them is not in the cache: from a disk, a map took a third longer than reads.
func (m Mapper) With(offset int64, size int, use func([]byte)) error {
	if _, err := unix.Preadv2(m.fd, [][]byte{{0}}, offset+int64(size)-1, unix.RWF_NOWAIT); errors.Is(err, unix.EAGAIN) {
		return err
	}
	before := int(offset % int64(os.Getpagesize()))
	data, err := unix.Mmap(m.fd, offset-int64(before), before+size, unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return err
	}
	defer unix.Munmap(data) //nolint:errcheck // it fails only for what is not mapped
	use(data[before:])
	return nil
}

// PageFaults returns how many the process has had that needed no disk.
func PageFaults() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // it fails only for wrong arguments
	return int64(usage.Minflt)                   //nolint:unconvert // narrower on 32-bit systems
}
