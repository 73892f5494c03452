package walk

import (
	"io"
	"io/fs"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk/internal/entries"
)

// A Filter picks among the entries of one directory, or among the roots. All
// calls are made on one goroutine.
type Filter interface {
	// Keep reports whether an entry is to be visited, or entered. It is also
	// asked about the links and devices that the options then skip.
	Keep(Candidate) bool

	// Enter returns the filter for the entries of a directory that was kept.
	// An error is visited as that directory's, and the filter is still used.
	Enter(Directory) (Filter, error)
}

// KeepFunc is a [Filter] that is the same in every directory.
type KeepFunc func(Candidate) bool

// Keep implements [Filter].
func (f KeepFunc) Keep(c Candidate) bool { return f(c) }

// Enter implements [Filter].
func (f KeepFunc) Enter(Directory) (Filter, error) { return f, nil }

// A Candidate is an entry that a filter is asked about. It is valid only during the call.
type Candidate struct {
	Name string      // the whole path for a root, and else the last element
	Type fs.FileMode // the type bits

	placed
}

// Info describes the entry. That takes a system call.
func (c Candidate) Info() (fs.FileInfo, error) {
	at := fsys.PlaceOf(c)
	return at.Dir.Stat(c.Name, at.Links)
}

// A Directory is one that the walk has just listed. It is valid only during the call.
type Directory struct {
	Path string
	Info fs.FileInfo

	dir     fsys.Dir
	listing *entries.Unsorted
}

// Has reports whether the listing has an entry with the given name.
func (d Directory) Has(name string) bool { return d.listing != nil && d.listing.Has(name) }

// ReadFile returns the content of an entry that is a regular file, and nothing for
// any other, such as a link.
func (d Directory) ReadFile(name string) ([]byte, error) {
	if info, err := d.dir.Stat(name, fsys.NoFollow); err != nil || !info.Mode().IsRegular() {
		return nil, err
	}
	var file fsys.File
	if err := d.dir.Open(&file, name, fsys.NoFollow); err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(&file)
}
