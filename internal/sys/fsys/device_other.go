//go:build !unix

package fsys

import "io/fs"

// SameDevice reports whether a and b are on one file system. Here another is only
// reached through a link.
func SameDevice(_, _ fs.FileInfo) bool { return true }
