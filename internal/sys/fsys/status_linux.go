package fsys

import (
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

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

// Status describes the open file.
func (f *File) Status() (Status, error) {
	var stat unix.Stat_t
	err := fstat(f.fd, &stat)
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

func fstat(fd int, stat *unix.Stat_t) error {
	_, err := retry(func() (int, error) { return 0, unix.Fstat(fd, stat) })
	return err
}
