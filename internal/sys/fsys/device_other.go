//go:build !unix

package fsys

import "io/fs"

// Status describes the file with the given name in d.
func (d Dir) Status(name string, links Links) (Status, error) { return statusFrom(d.Stat(name, links)) }

// Status describes the open file.
func (f *File) Status() (Status, error) { return statusFrom(f.Stat()) }

func statusFrom(info fs.FileInfo, err error) (Status, error) {
	if err != nil {
		return Status{}, err
	}
	return Status{Size: info.Size(), Modified: info.ModTime().UnixNano(), Mode: info.Mode().Type() | info.Mode().Perm()}, nil
}

// SameDevice reports whether a and b are on one file system. On these systems,
// another file system can only be reached through a link.
func SameDevice(_, _ fs.FileInfo) bool { return true }

// IDOf returns the identity of a file, which is not known here.
func IDOf(fs.FileInfo) ID { return ID{} }
