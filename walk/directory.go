package walk

import (
	"io/fs"
	"strings"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk/internal/entries"
)

// A directory is one that the walker is inside of, or is going to enter. The roots are the
// entries of the working directory, which has no parent.
type directory struct {
	parent     *directory
	name       string     // in the parent
	pathLength int        // with a final slash
	links      fsys.Links // how to open its entries

	// A [reader] sets these.
	open   *sharedDir // nil while it is closed to spare descriptors
	info   fs.FileInfo
	id     fsys.ID         // from that
	filter Filter          // may be nil
	errs   []error         // to be visited before its entries
	next   entries.List    // the entries that come first among those still to do
	later  *entries.Merger // the others, of a very large directory
	count  int             // of all its entries
	size   int             // the bytes that are held of them

	lookahead claims
}

func workingDirectory(filter Filter) *directory {
	return &directory{open: newSharedDir(fsys.WorkingDir()), filter: filter, links: fsys.Follow}
}

func (d *directory) child(name string) *directory {
	length := len(strings.TrimRight(name, "/")) + 1
	if length < len(name) && d.keepsSlashes() {
		length = len(name)
	}
	return &directory{parent: d, name: name, pathLength: d.pathLength + length}
}

func (d *directory) keepsSlashes() bool {
	keeper, ok := d.filter.(fsys.SlashKeeper)
	return ok && keeper.KeepsSlashes()
}

// isOwnAncestor reports whether a link or a mount has led back to a directory above.
func (d *directory) isOwnAncestor() bool {
	for above := d.parent; above.parent != nil; above = above.parent {
		if above.id == d.id && fsys.Same(above.info, d.info) {
			return true
		}
	}
	return false
}

func (d *directory) done() bool { return len(d.next) == 0 && d.later.Empty() }

// close closes the directory if it is open, once the jobs in it are done.
func (d *directory) close() {
	if d.open != nil {
		d.open.release()
		d.open = nil
	}
}
