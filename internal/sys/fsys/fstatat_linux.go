//go:build amd64 || arm64

package fsys

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// fstatat is unix.Fstatat without its allocation for the name.
func fstatat(fd int, name string, stat *unix.Stat_t, flags int, local bool) (err error) {
	var path shortPath
	switch {
	case !path.set(name):
		err = unix.Fstatat(fd, name, stat, flags)
	case local:
		_, err = syscallResult(unix.RawSyscall6(unix.SYS_NEWFSTATAT,
			uintptr(fd), uintptr(unsafe.Pointer(&path)), uintptr(unsafe.Pointer(stat)), uintptr(flags), 0, 0))
	default:
		_, err = syscallResult(unix.Syscall6(unix.SYS_NEWFSTATAT,
			uintptr(fd), uintptr(unsafe.Pointer(&path)), uintptr(unsafe.Pointer(stat)), uintptr(flags), 0, 0))
	}
	return err
}
