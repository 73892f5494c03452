package fsys

import (
	"io"
	"io/fs"
	"math/bits"
	"path"
	"syscall"
	"time"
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

// Read implements [io.Reader]. It tells of the end with the last bytes where it can,
// which saves one of the four system calls that a small file costs. Through the page
// cache, a read comes back short only at the end or before a page that cannot be
// read, and the second is always at the edge of a sector.
func (f *File) Read(p []byte) (int, error) {
	n, err := retry(func() (int, error) {
		if f.local {
			return outcome(unix.RawSyscall(unix.SYS_READ, uintptr(f.fd), uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p))))
		}
		return unix.Read(f.fd, p)
	})
	switch {
	case err != nil:
		return 0, err
	case n == 0 && len(p) > 0:
		return 0, io.EOF
	}
	if f.pos += int64(n); f.local && n < len(p) && f.pos%512 != 0 {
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
	if f.local && bits.UintSize == 64 { // elsewhere each processor splits the offset in its own way
		return outcome(unix.RawSyscall6(unix.SYS_PREAD64, uintptr(f.fd), uintptr(unsafe.Pointer(&p[0])), uintptr(len(p)), uintptr(offset), 0, 0))
	}
	return unix.Pread(f.fd, p, offset)
}

// Seek implements [io.Seeker]. Asking for the position takes no system call.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	if whence == io.SeekEnd && !f.local { // it is large, and worth the question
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
func (f *File) Stat() (fs.FileInfo, error) { return statAt(f.fd, "", f.name, unix.AT_EMPTY_PATH) }

// Close implements [io.Closer].
func (f *File) Close() error {
	fd := f.fd
	f.fd = -1 // the number may be another file's in a moment
	if f.local {
		_, err := outcome(unix.RawSyscall(unix.SYS_CLOSE, uintptr(fd), 0, 0))
		return err
	}
	return unix.Close(fd)
}

type fileInfo struct {
	name string
	stat unix.Stat_t
}

func statAt(fd int, path, name string, flags int) (fs.FileInfo, error) {
	info := &fileInfo{name: name}
	if _, err := retry(func() (int, error) { return 0, unix.Fstatat(fd, path, &info.stat, flags) }); err != nil {
		return nil, err
	}
	return info, nil
}

func (i *fileInfo) Name() string       { return path.Base(i.name) }
func (i *fileInfo) Size() int64        { return i.stat.Size }
func (i *fileInfo) Mode() fs.FileMode  { return typeOf(i.stat.Mode) | fs.FileMode(i.stat.Mode).Perm() }
func (i *fileInfo) ModTime() time.Time { return time.Unix(i.stat.Mtim.Unix()) }
func (i *fileInfo) IsDir() bool        { return i.Mode().IsDir() }
func (i *fileInfo) Sys() any           { return &i.stat }

func typeOf(mode uint32) fs.FileMode {
	switch mode & unix.S_IFMT {
	case unix.S_IFREG:
		return 0
	case unix.S_IFDIR:
		return fs.ModeDir
	case unix.S_IFLNK:
		return fs.ModeSymlink
	case unix.S_IFIFO:
		return fs.ModeNamedPipe
	case unix.S_IFSOCK:
		return fs.ModeSocket
	case unix.S_IFBLK:
		return fs.ModeDevice
	case unix.S_IFCHR:
		return fs.ModeDevice | fs.ModeCharDevice
	}
	return Unknown
}

// Same is os.SameFile for descriptions from this package too.
func Same(a, b fs.FileInfo) bool {
	idA, ok := identify(a)
	idB, _ := identify(b)
	return ok && idA == idB
}

// SameDevice reports whether a and b are on one file system.
func SameDevice(a, b fs.FileInfo) bool {
	idA, _ := identify(a)
	idB, _ := identify(b)
	return idA.device == idB.device
}

// Unlinked reports whether an os.File that info describes has no name left.
func Unlinked(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && stat.Nlink == 0
}

type identity struct{ device, inode uint64 }

func identify(info fs.FileInfo) (identity, bool) {
	switch stat := info.Sys().(type) {
	case *unix.Stat_t:
		return identity{uint64(stat.Dev), stat.Ino}, true //nolint:unconvert // Dev is narrower on MIPS
	case *syscall.Stat_t:
		return identity{uint64(stat.Dev), stat.Ino}, true //nolint:unconvert // likewise
	}
	return identity{}, false
}
