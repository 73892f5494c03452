package walk

import (
	"io/fs"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk/internal/entries"
)

// A judge decides which entries of a directory are wanted.
type judge struct {
	filter  Filter // may be nil
	devices bool
	at      fsys.Place // of the latest candidate
}

// begin turns to a directory that is open.
func (j *judge) begin(d *directory, opts *Options, cold bool) {
	*j = judge{filter: d.filter, devices: opts.Devices, at: fsys.Place{Dir: d.open.forCache(cold), Links: d.links}}
}

// resolve finds out the type of an entry, where the listing does not settle it.
func (j *judge) resolve(e entries.Entry) (fs.FileMode, error) {
	kind := e.Type()
	if kind != fsys.Unknown && (kind != fs.ModeSymlink || j.at.Links == fsys.NoFollow) {
		return kind, nil
	}
	status, err := j.at.Dir.Status(e.Name(), j.at.Links)
	if err != nil {
		return kind, err
	}
	return status.Mode.Type(), nil
}

func (j *judge) keeps(name string, kind fs.FileMode) bool {
	j.at.Name = name
	return j.filter == nil || j.filter.Keep(Candidate{Name: name, Type: kind, placed: fsys.At(&j.at)})
}

// decide gives its verdict to an entry whose type is known.
func (j *judge) decide(e entries.Entry, kind fs.FileMode) {
	if j.keeps(e.Name(), kind) && (kind.IsRegular() || kind.IsDir() || j.devices && kind != fs.ModeSymlink) {
		e.Decide(kind, entries.Kept)
	} else {
		e.Decide(kind, entries.Dropped)
	}
}
