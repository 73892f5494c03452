package walk

import (
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A sharedDir is an open directory that closes when the walker and all jobs in
// it are done.
type sharedDir struct {
	fsys.Dir
	users atomic.Int32
}

func newSharedDir(dir fsys.Dir) *sharedDir { return (&sharedDir{Dir: dir}).retain() }

func (d *sharedDir) retain() *sharedDir {
	d.users.Add(1)
	return d
}

func (d *sharedDir) release() {
	if d.users.Add(-1) == 0 {
		d.Close()
	}
}

// forCache returns the directory for files that are in the system's cache, or that are not.
func (d *sharedDir) forCache(cold bool) fsys.Dir {
	if cold {
		return d.Uncached()
	}
	return d.Dir
}
