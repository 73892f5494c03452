package fsys

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io/fs"
	"math"
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A Dir is an open directory.
type Dir struct {
	fd    int
	local bool // see [isLocal]
}

// WorkingDir returns the directory that relative paths start from. It needs no closing.
func WorkingDir() Dir { return Dir{fd: unix.AT_FDCWD} }

// Close closes the directory.
func (d Dir) Close() { unix.Close(d.fd) }

// OpenDir opens a directory in d.
func (d Dir) OpenDir(name string, links Links) (Dir, error) {
	fd, err := d.open(name, unix.O_DIRECTORY, links)
	return Dir{fd: fd, local: err == nil && isLocal(fd)}, err
}

// OpenParent opens the directory that d is in.
func (d Dir) OpenParent() (Dir, error) { return d.OpenDir("..", NoFollow) }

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
	*f = File{name: name, local: d.local && links == NoFollow} // a link may lead anywhere
	f.fd, err = d.open(name, unix.O_NONBLOCK, links)
	return err
}

func (d Dir) open(name string, flags int, links Links) (int, error) {
	if len(name) >= unix.PathMax {
		return viaAncestor(d, name, func(near Dir, rest string) (int, error) { return near.open(rest, flags, links) })
	}
	flags |= unix.O_RDONLY | unix.O_CLOEXEC | unix.O_NOCTTY | unix.O_LARGEFILE
	if links == NoFollow {
		flags |= unix.O_NOFOLLOW
	}
	return retry(func() (int, error) {
		var path shortPath
		if !path.set(name) {
			return unix.Openat(d.fd, name, flags, 0)
		}
		if flags&unix.O_NONBLOCK != 0 && d.local && links == NoFollow {
			return syscallResult(unix.RawSyscall(unix.SYS_OPENAT, uintptr(d.fd), uintptr(unsafe.Pointer(&path)), uintptr(flags)))
		}
		return syscallResult(unix.Syscall(unix.SYS_OPENAT, uintptr(d.fd), uintptr(unsafe.Pointer(&path)), uintptr(flags)))
	})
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
		if n, err := call(); err == nil || !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}

// Stat describes the file with the given name in d.
func (d Dir) Stat(name string, links Links) (fs.FileInfo, error) {
	if len(name) >= unix.PathMax {
		return viaAncestor(d, name, func(near Dir, rest string) (fs.FileInfo, error) { return near.Stat(rest, links) })
	}
	if links == NoFollow {
		return statAt(d.fd, name, name, unix.AT_SYMLINK_NOFOLLOW)
	}
	return statAt(d.fd, name, name, 0)
}

// Info describes d itself.
func (d Dir) Info() (fs.FileInfo, error) { return statAt(d.fd, "", ".", unix.AT_EMPTY_PATH) }

// A Lister lists directories. It keeps its buffers from one to the next.
type Lister struct {
	records []byte
	names   []byte // each after its type and before a NUL
}

// The layout of a record that getdents64 returns.
const (
	recordLength = 16
	recordType   = 18
	recordName   = 19
)

// List returns the entries of d, but for . and .., in no particular order. With
// an error, it returns those that it could read. Their names share one allocation.
func (l *Lister) List(d Dir) ([]Entry, error) {
	if l.records == nil {
		l.records = make([]byte, 32<<10)
	}
	var (
		count int
		err   error
	)
	l.names = l.names[:0]
	for {
		var n int
		n, err = retry(func() (int, error) { return unix.Getdents(d.fd, l.records) })
		if n <= 0 {
			break
		}
		for rest := l.records[:n]; len(rest) > 0; rest = rest[binary.NativeEndian.Uint16(rest[recordLength:]):] {
			name := rest[recordName:]
			name = name[:bytes.IndexByte(name, 0)]
			if string(name) != "." && string(name) != ".." {
				l.names = append(l.names, rest[recordType:recordName+len(name)+1]...)
				count++
			}
		}
	}
	entries := make([]Entry, count)
	names := string(l.names)
	for i := range entries {
		entries[i].Type = typeOf(uint32(names[0]) << 12) // DT_REG is S_IFREG>>12, and so on
		entries[i].Name, names, _ = strings.Cut(names[1:], "\x00")
	}
	return entries, err
}

// MaxOpen returns the number of files that the process may have open.
func MaxOpen() int {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil {
		return math.MaxInt32
	}
	return int(min(limit.Cur, math.MaxInt32))
}
