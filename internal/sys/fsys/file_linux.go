package fsys

import (
	"io"
	"io/fs"
	"math/bits"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A File is a regular file that is open for reading. Unlike an os.File it costs
// no allocation, finalizer or attempt to poll it, and can be opened again.
type File struct {
	fd    int
	pos   int64
	name  string
	local bool // see [isLocal]
}

// Read implements [io.Reader]. It returns io.EOF with the last bytes where it can,
// which saves one of the four system calls that a small file costs. Through the page
// cache, a read is short only at the end of the file or before a page that cannot be
// read, and the second case always ends on a sector boundary.
func (f *File) Read(p []byte) (n int, err error) {
	if f.local {
		n, err = syscallResult(syscall.RawSyscall6(unix.SYS_READ,
			uintptr(f.fd), uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)), 0, 0, 0))
	}
	if !f.local || isInterrupt(err) {
		n, err = retry(func() (int, error) { return unix.Read(f.fd, p) })
	}
	switch {
	case err != nil:
		return 0, err
	case n == 0 && len(p) > 0:
		return 0, io.EOF
	}
	f.pos += int64(n)
	if f.local && n < len(p) && f.pos%512 != 0 {
		return n, io.EOF
	}
	return n, nil
}

// ReadAt implements [io.ReaderAt].
func (f *File) ReadAt(p []byte, offset int64) (done int, _ error) {
	for done < len(p) {
		n, err := retry(func() (int, error) { return f.pread(p[done:], offset+int64(done)) })
		switch {
		case err != nil:
			return done, err
		case n == 0:
			return done, io.EOF
		}
		done += n
	}
	return done, nil
}

func (f *File) pread(p []byte, offset int64) (int, error) {
	if f.local && bits.UintSize == 64 { // each 32-bit architecture splits the offset in its own way
		return syscallResult(syscall.RawSyscall6(unix.SYS_PREAD64,
			uintptr(f.fd), uintptr(unsafe.Pointer(&p[0])), uintptr(len(p)), uintptr(offset), 0, 0))
	}
	return unix.Pread(f.fd, p, offset)
}

// Seek implements [io.Seeker]. Asking for the position takes no system call.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	if whence == io.SeekEnd && !f.local { // the file is large, so the check is worth a system call
		f.local = isLocal(f.fd)
	}
	if offset != 0 || whence != io.SeekCurrent {
		pos, err := unix.Seek(f.fd, offset, whence)
		if err != nil {
			return 0, err
		}
		f.pos = pos
	}
	return f.pos, nil
}

// Stat implements [fs.File].
func (f *File) Stat() (fs.FileInfo, error) {
	info := &fileInfo{name: f.name}
	if err := fstat(f.fd, &info.stat); err != nil {
		return nil, err
	}
	return info, nil
}

// Close implements [io.Closer].
func (f *File) Close() error {
	fd := f.fd
	f.fd = -1 // the number may be another file's in a moment
	return closeFile(fd, f.local)
}

func closeFile(fd int, local bool) error {
	if local {
		_, err := syscallResult(syscall.RawSyscall6(unix.SYS_CLOSE, uintptr(fd), 0, 0, 0, 0, 0))
		return err
	}
	return unix.Close(fd)
}
