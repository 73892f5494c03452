package fsys

import (
	"io/fs"
	"path"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

type fileInfo struct {
	name string
	stat unix.Stat_t
}

// Stat describes the file with the given name in d.
func (d Dir) Stat(name string, links Links) (fs.FileInfo, error) {
	info := &fileInfo{name: name}
	if err := d.stat(name, links, &info.stat); err != nil {
		return nil, err
	}
	return info, nil
}

func (i *fileInfo) Name() string       { return path.Base(i.name) }
func (i *fileInfo) Size() int64        { return i.stat.Size }
func (i *fileInfo) Mode() fs.FileMode  { return modeOf(i.stat.Mode) }
func (i *fileInfo) ModTime() time.Time { return time.Unix(i.stat.Mtim.Unix()) }
func (i *fileInfo) IsDir() bool        { return i.Mode().IsDir() }
func (i *fileInfo) Sys() any           { return &i.stat }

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

func identify(info fs.FileInfo) (ID, bool) {
	switch stat := info.Sys().(type) {
	case *unix.Stat_t:
		return ID{uint64(stat.Dev), stat.Ino}, true //nolint:unconvert // Dev is narrower on MIPS
	case *syscall.Stat_t:
		return ID{uint64(stat.Dev), stat.Ino}, true //nolint:unconvert // likewise
	}
	return ID{}, false
}

// IDOf returns the identity of a file.
func IDOf(info fs.FileInfo) ID {
	id, _ := identify(info)
	return id
}

// Status describes the file with the given name in d.
func (d Dir) Status(name string, links Links) (Status, error) {
	var (
		stat unix.Stat_t
		path shortPath
	)
	if sysFstatat != 0 && links == NoFollow && d.isQuick() && path.set(name) { // a link may lead anywhere
		_, _, errno := syscall.RawSyscall6(sysFstatat,
			uintptr(d.fd), uintptr(unsafe.Pointer(&path)), uintptr(unsafe.Pointer(&stat)), unix.AT_SYMLINK_NOFOLLOW, 0, 0)
		if errno == 0 {
			return statusFrom(&stat), nil
		}
	}
	err := d.stat(name, links, &stat)
	return statusFrom(&stat), err
}

func (d Dir) stat(name string, links Links, stat *unix.Stat_t) error {
	flags := 0
	if links == NoFollow {
		flags = unix.AT_SYMLINK_NOFOLLOW
	}
	var path shortPath
	isShort := sysFstatat != 0 && path.set(name)
	_, err := retry(func() (int, error) {
		switch {
		case isShort:
			return syscallResult(syscall.Syscall6(sysFstatat,
				uintptr(d.fd), uintptr(unsafe.Pointer(&path)), uintptr(unsafe.Pointer(stat)), uintptr(flags), 0, 0))
		case len(name) >= unix.PathMax:
			return viaAncestor(d, name, func(near Dir, rest string) (int, error) { return 0, near.stat(rest, links, stat) })
		}
		return 0, unix.Fstatat(d.fd, name, stat, flags)
	})
	return err
}
