package filefilter

import (
	"io/fs"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// An OutputFile is the one that the output goes to.
type OutputFile struct {
	Info fs.FileInfo
	Name string // in its directory, if that is known; it spares a system call for each other file
}

func (o *OutputFile) is(c walk.Candidate) bool {
	if o.Name != "" && o.Name != c.Name {
		return false
	}
	info, err := c.Info()
	return err == nil && fsys.Same(info, o.Info)
}
