package source

import (
	"context"
	"io"
	"io/fs"
	"iter"
	"path"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/filefilter"
)

// A Store has files that are not this system's, such as the objects of buckets. Several goroutines may use it at once.
type Store interface {
	// Has reports whether a name is of the form that it takes.
	Has(name string) bool

	// List yields the files that a name stands for, some at a time, in the order of a walk. A failure is a file too.
	List(context.Context, Lookup) iter.Seq[[]StoredFile]

	// Queue tells that a file is going to be read after those that are queued already. It does not wait. Reads
	// end with ctx.
	Queue(ctx context.Context, file *StoredFile, access Access) Content
}

// A Lookup is a name that a store is asked about.
type Lookup struct {
	Name      string
	Filter    *filefilter.Filter
	Recursive bool
	Listed    bool // whether a list has the name, so that the globs and the types apply to it
}

// A StoredFile is what the listing of a store says of a file.
type StoredFile struct {
	Name    string
	Size    int64
	Changed time.Time
	Version string // by which the store knows this very content
	Found   bool   // in a directory, so that the user has not named it

	// UnlessArchive, if set, is a reason to leave it out that does not hold for an archive.
	UnlessArchive filefilter.Reason

	// Err is why it cannot be searched. For a directory that is not looked into, that is [syscall.EISDIR].
	Err error
}

// An Access is how a search is expected to read a file.
type Access uint8

// The kinds of access.
const (
	NoAccess   Access = iota // it is not read
	StartFirst               // its start is, and perhaps no more
	BothEnds                 // its start and its end are, and perhaps no more
	Whole                    // all of it is, in order
)

// A Content is that of a file that is queued.
type Content interface {
	input.File

	// Open waits until the file is known to be readable. It comes before any read, and may be repeated.
	Open() error

	// Decoded follows Open. It returns nil, unless only the store can tell that the file is compressed.
	Decoded() (io.Reader, error)

	// Close may also be called without Open.
	io.Closer
}

// storedInfo describes a stored file as a regular one.
type storedInfo struct{ file *StoredFile }

func (i storedInfo) Name() string       { return path.Base(i.file.Name) }
func (i storedInfo) Size() int64        { return i.file.Size }
func (i storedInfo) Mode() fs.FileMode  { return 0o444 }
func (i storedInfo) ModTime() time.Time { return i.file.Changed }
func (i storedInfo) IsDir() bool        { return false }
func (i storedInfo) Sys() any           { return nil }
