//go:build !unix

package fsys

import "io/fs"

// SameDevice reports whether a and b are on one file system. On these systems,
// another file system can only be reached through a link.
func SameDevice(_, _ fs.FileInfo) bool { return true }

// IDOf returns the identity of a file, which is not known here.
func IDOf(fs.FileInfo) ID { return ID{} }
