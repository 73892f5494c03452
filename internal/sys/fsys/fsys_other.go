//go:build !linux

package fsys

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// A Dir is a directory.
type Dir struct{ prefix string }

// WorkingDir returns the directory that relative paths start from.
func WorkingDir() Dir { return Dir{} }

// Close closes the directory.
func (d Dir) Close() {}

// OpenDir opens a directory in d, and describes it.
func (d Dir) OpenDir(name string, _ Links) (Dir, fs.FileInfo, error) {
	dir := Dir{d.prefix + name + string(filepath.Separator)}
	info, err := dir.Stat(".", Follow)
	return dir, info, err
}

// OpenParent would open the directory that d is in. Here its path would only grow.
func (d Dir) OpenParent() (Dir, fs.FileInfo, error) { return Dir{}, nil, errors.ErrUnsupported }

// OpenSpecial opens a file of any kind in d. For a FIFO, that waits for a writer.
func (d Dir) OpenSpecial(name string, _ Links) (*os.File, error) { return os.Open(d.prefix + name) }

// A File is a regular file that is open for reading.
type File struct{ *os.File }

// Open makes f the regular file with the given name in d.
func (d Dir) Open(f *File, name string, links Links) (err error) {
	f.File, err = d.OpenSpecial(name, links)
	return err
}

// Stat describes the file with the given name in d.
func (d Dir) Stat(name string, links Links) (fs.FileInfo, error) {
	if links == NoFollow {
		return os.Lstat(d.prefix + name)
	}
	return os.Stat(d.prefix + name)
}

// A Lister lists directories.
type Lister struct{}

// List calls yield with each entry of d, until that reports false. The name is valid only during the call.
func (*Lister) List(d Dir, yield func(name []byte, kind fs.FileMode) bool) error {
	found, err := os.ReadDir(d.prefix + ".")
	for _, entry := range found {
		if !yield([]byte(entry.Name()), entry.Type()) {
			return nil
		}
	}
	return err
}

// Same reports whether a and b describe the same file.
func Same(a, b fs.FileInfo) bool { return os.SameFile(a, b) }

// MaxOpen returns a number of files that the process may have open: the least
// default among these systems.
func MaxOpen() int { return 256 }

// enlargePipe does nothing: only Linux lets a pipe grow.
func enlargePipe(*os.File) {}

// Unlinked would report whether a file has no name left. Here it must be assumed.
func Unlinked(fs.FileInfo) bool { return true }

// Generated reports whether the kernel makes a file's text when it is read, as Linux does for /proc.
func Generated(string) bool { return false }
