//go:build unix && !linux

package fsys

import (
	"io/fs"
	"syscall"

	"golang.org/x/sys/unix"
)

// Status describes the file with the given name in d.
func (d Dir) Status(name string, links Links) (Status, error) {
	describe := unix.Stat
	if links == NoFollow {
		describe = unix.Lstat
	}
	var stat unix.Stat_t
	err := describe(d.prefix+name, &stat)
	return statusFrom(&stat), err
}

// Status describes the open file.
func (f *File) Status() (Status, error) {
	var stat unix.Stat_t
	err := unix.Fstat(int(f.Fd()), &stat)
	return statusFrom(&stat), err
}

// SameDevice reports whether a and b are on one file system.
func SameDevice(a, b fs.FileInfo) bool {
	statA, okA := a.Sys().(*syscall.Stat_t)
	statB, okB := b.Sys().(*syscall.Stat_t)
	return !okA || !okB || statA.Dev == statB.Dev
}

// IDOf returns the identity of a file.
func IDOf(info fs.FileInfo) ID {
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return ID{}
	}
	return ID{device: uint64(stat.Dev), inode: stat.Ino} //nolint:unconvert // the type differs among systems
}
