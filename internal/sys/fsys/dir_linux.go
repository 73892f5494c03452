package fsys

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"os"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A Dir is an open directory.
type Dir struct {
	fd       int
	device   uint64 // zero if it is not known
	local    bool   // see [isLocal]
	uncached bool   // see [Dir.Uncached]
}

// WorkingDir returns the directory that relative paths start from. It needs no closing.
func WorkingDir() Dir { return Dir{fd: unix.AT_FDCWD} }

// isQuick reports whether system calls on the directory and its files can be raw.
func (d Dir) isQuick() bool { return d.local && !d.uncached }

// Close closes the directory.
func (d Dir) Close() { _ = closeFile(d.fd, d.local) } // nothing has been written

// OpenDir opens a directory in d, and describes it.
func (d Dir) OpenDir(name string, links Links) (Dir, fs.FileInfo, error) {
	fd, err := d.open(name, unix.O_DIRECTORY, links)
	if err != nil {
		return Dir{}, nil, err
	}
	info := &fileInfo{name: "."}
	if err := fstat(fd, &info.stat); err != nil {
		unix.Close(fd)
		return Dir{}, nil, err
	}
	dir := Dir{fd: fd, device: IDOf(info).device, local: d.local}
	if dir.device != d.device {
		dir.local = isLocal(fd)
	}
	return dir, info, nil
}

// OpenParent opens the directory that d is in, and describes it.
func (d Dir) OpenParent() (Dir, fs.FileInfo, error) { return d.OpenDir("..", NoFollow) }

// OpenSpecial opens a file of any kind in d. For a FIFO, that waits for a writer.
func (d Dir) OpenSpecial(name string, links Links) (*os.File, error) {
	fd, err := d.open(name, 0, links)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), name), nil
}

// Open makes f the regular file with the given name in d. If a FIFO has taken
// its place meanwhile, that does not wait.
func (d Dir) Open(f *File, name string, links Links) (err error) {
	*f = File{name: name, local: d.isQuick() && links == NoFollow} // a link may lead anywhere
	var path shortPath
	if f.local && path.set(name) {
		const flags = openFlags | unix.O_NONBLOCK | unix.O_NOFOLLOW
		fd, _, errno := syscall.RawSyscall6(unix.SYS_OPENAT, uintptr(d.fd), uintptr(unsafe.Pointer(&path)), flags, 0, 0, 0)
		if errno == 0 {
			f.fd = int(fd)
			return nil
		}
	}
	f.fd, err = d.open(name, unix.O_NONBLOCK, links)
	return err
}

const openFlags = unix.O_RDONLY | unix.O_CLOEXEC | unix.O_NOCTTY | unix.O_LARGEFILE

func (d Dir) open(name string, flags int, links Links) (int, error) {
	if len(name) >= unix.PathMax {
		return viaAncestor(d, name, func(near Dir, rest string) (int, error) { return near.open(rest, flags, links) })
	}
	flags |= openFlags
	if links == NoFollow {
		flags |= unix.O_NOFOLLOW
	}
	var path shortPath
	if !path.set(name) {
		return retry(func() (int, error) { return unix.Openat(d.fd, name, flags, 0) })
	}
	for {
		fd, _, errno := syscall.Syscall6(unix.SYS_OPENAT, uintptr(d.fd), uintptr(unsafe.Pointer(&path)), uintptr(flags), 0, 0, 0)
		if errno != unix.EINTR {
			return syscallResult(fd, 0, errno)
		}
	}
}

// A shortPath is a path as the kernel takes it, with a NUL at its end. Package unix would allocate that.
type shortPath [unix.NAME_MAX + 1]byte

// set copies a path into a zero shortPath, and reports whether it fits and is valid.
func (p *shortPath) set(path string) bool {
	return copy(p[:], path) < len(p) && strings.IndexByte(path, 0) < 0
}

// viaAncestor is for a path that is too long for one system call. It opens as much of the start as
// fits in one, and calls use with that directory and the rest.
func viaAncestor[T any](d Dir, path string, use func(near Dir, rest string) (T, error)) (none T, _ error) {
	cut := strings.LastIndexByte(path[:unix.PathMax-1], '/') + 1
	if cut == 0 {
		return none, unix.ENAMETOOLONG
	}
	fd, err := d.open(path[:cut], unix.O_PATH|unix.O_DIRECTORY, Follow)
	if err != nil {
		return none, err
	}
	defer unix.Close(fd)
	return use(Dir{fd: fd}, cmp.Or(strings.TrimLeft(path[cut:], "/"), "."))
}

// retry repeats a system call that a signal has interrupted.
func retry(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !isInterrupt(err) {
			return n, err
		}
	}
}

func isInterrupt(err error) bool { return err != nil && errors.Is(err, unix.EINTR) }

// MaxOpen returns the number of files that the process may have open.
func MaxOpen() int {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil {
		return math.MaxInt32
	}
	return int(min(limit.Cur, math.MaxInt32))
}
