//go:build unix

package index

import "syscall"

// hasHardLinks reports whether a file has more than one name, or may have.
func hasHardLinks(path string) bool {
	var stat syscall.Stat_t
	return syscall.Stat(path, &stat) != nil || stat.Nlink > 1
}
