//go:build linux && !amd64 && !arm64

package fsys

import "golang.org/x/sys/unix"

// fstatat is left to package unix, as the other architectures each make the call in their own way.
func fstatat(fd int, name string, stat *unix.Stat_t, flags int, _ bool) error {
	return unix.Fstatat(fd, name, stat, flags)
}
