//go:build amd64 || arm64

package fsys

import (
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// fstatat is unix.Fstatat without its allocation for the name.
func fstatat(fd int, name string, stat *unix.Stat_t, flags int, raw bool) (err error) {
	var path shortPath
	switch {
	case !path.set(name):
		err = unix.Fstatat(fd, name, stat, flags)
	case raw:
		_, err = syscallResult(syscall.RawSyscall6(unix.SYS_NEWFSTATAT,
			uintptr(fd), uintptr(unsafe.Pointer(&path)), uintptr(unsafe.Pointer(stat)), uintptr(flags), 0, 0))
	default:
		_, err = syscallResult(syscall.Syscall6(unix.SYS_NEWFSTATAT,
			uintptr(fd), uintptr(unsafe.Pointer(&path)), uintptr(unsafe.Pointer(stat)), uintptr(flags), 0, 0))
	}
	return err
}
