//go:build unix && !linux

package fsys

import (
	"io/fs"
	"syscall"
)

// SameDevice reports whether a and b are on one file system.
func SameDevice(a, b fs.FileInfo) bool {
	statA, okA := a.Sys().(*syscall.Stat_t)
	statB, okB := b.Sys().(*syscall.Stat_t)
	return !okA || !okB || statA.Dev == statB.Dev
}
