package walk

import (
	"context"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A job is a few neighbouring entries. Handing them over one by one would cost
// about as much as opening them.
type job struct {
	index int64 // in the walk's order
	first int64 // the index of its first entry
	root  int   // the index of the root that they are in
	location
	entries     []fsys.Entry
	err         error // for its only entry
	maybeStream bool  // likewise; see Entry
	cold        bool  // whether its files are unlikely to be in the cache
	pendingOutput
}

func work(ctx context.Context, queue <-chan *job, order *sequencer, newWorker func(*Output) Visit) error {
	out := &Output{order: order}
	visit := newWorker(out)
	entry := new(Entry)
	var prefix []byte
	for j := range queue {
		out.begin(j)
		dir := j.dir.Dir
		if j.cold {
			dir = dir.Uncached()
		}
		prefix = j.path.prefix(prefix)
		var err error
		for i, e := range j.entries {
			err = context.Cause(ctx)
			if err != nil {
				break
			}
			*entry = Entry{
				Path:        string(prefix) + e.Name,
				Index:       j.first + int64(i),
				Root:        j.isRoot,
				RootIndex:   j.root,
				Type:        e.Type,
				Err:         j.err,
				maybeStream: j.maybeStream,
			}
			*fsys.PlaceOf(entry) = fsys.Place{Dir: dir, Name: e.Name, Links: j.links}
			err = visit(ctx, entry)
			if err != nil {
				break
			}
		}
		j.dir.release()
		j.location = location{}
		j.entries = nil
		if err == nil {
			err = out.end()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A location is the directory that a job's entries are in.
type location struct {
	dir    *sharedDir
	path   *dirPath
	links  fsys.Links // how to open them
	isRoot bool       // whether they are roots
}
