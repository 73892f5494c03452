package walk

import (
	"errors"
	"io/fs"
	"iter"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// maxBatch is the most entries in a job.
const maxBatch = 32

var errMoved = errors.New("the directory was moved while it was being searched")

// A level is a directory that the walker is inside of.
type level struct {
	dir     *sharedDir // nil while it is closed to spare descriptors
	name    string     // in the level above
	info    fs.FileInfo
	filter  Filter // may be nil
	path    *dirPath
	entries []fsys.Entry // those still to do
	batch   int          // the number of entries in a job
}

// A walker lists directories depth first, and submits their files as jobs.
type walker struct {
	opts    Options
	maxOpen int             // how many levels stay open
	submit  func(*job) bool // false ends the walk

	levels  []level // levels[0] is the working directory, and its entries the roots
	prefix  []byte  // the path of the deepest level, with a final slash
	lister  fsys.Lister
	sent    int64 // the number of entries submitted
	done    int   // the number of roots that have been walked
	stopped bool
}

func (w *walker) walk(roots iter.Seq[string]) {
	w.levels = []level{{dir: newSharedDir(fsys.WorkingDir()), filter: w.opts.Filter}}
	for root := range roots {
		w.root(root)
		for len(w.levels) > 1 {
			w.step()
		}
		w.done++
		if w.stopped {
			break
		}
	}
}

func (w *walker) root(path string) {
	if w.opts.Opaque != nil && w.opts.Opaque(path) || w.opts.OpaqueAt != nil && w.opts.OpaqueAt(w.done) {
		w.send(&job{entries: []fsys.Entry{{Name: path, Type: fs.ModeIrregular}}})
		return
	}
	info, err := w.levels[0].dir.Stat(path, fsys.Follow)
	if err != nil {
		w.report(fsys.Entry{Name: path}, err)
		return
	}
	switch entry := (fsys.Entry{Name: path, Type: info.Mode().Type()}); {
	case !w.keeps(entry):
	case info.IsDir() && !w.opts.Flat:
		w.enter(entry)
	default:
		w.send(&job{entries: []fsys.Entry{entry}, maybeStream: info.Size() == 0}) // as in /proc
	}
}

// step does the next thing in the deepest level: it submits a run of files,
// enters a directory or leaves.
func (w *walker) step() {
	l := w.deepest()
	if len(l.entries) == 0 || w.stopped {
		w.leave()
		return
	}
	if l.dir == nil {
		if err := w.reopen(); err != nil {
			name := l.name
			w.leave()
			w.report(fsys.Entry{Name: name, Type: fs.ModeDir}, err)
			return
		}
	}
	files := l.entries[:0]
	for len(l.entries) > 0 && len(files) < l.batch {
		entry, err := w.resolve(l.entries[0])
		l.entries = l.entries[1:]
		switch {
		case !w.keeps(entry), err == nil && w.skips(entry.Type):
		case err != nil:
			w.send(&job{entries: files})
			w.report(entry, err)
			return
		case entry.Type.IsDir():
			w.send(&job{entries: files})
			w.enter(entry)
			return
		default:
			files = append(files, entry)
		}
	}
	w.send(&job{entries: files})
}

func (w *walker) deepest() *level { return &w.levels[len(w.levels)-1] }

// linksAt tells how to open the entries of a level.
func (w *walker) linksAt(depth int) fsys.Links { return fsys.Links(depth == 0 || w.opts.FollowLinks) }

// resolve finds out the type of an entry, where the listing does not settle it.
func (w *walker) resolve(entry fsys.Entry) (fsys.Entry, error) {
	if entry.Type != fsys.Unknown && (entry.Type != fs.ModeSymlink || !w.opts.FollowLinks) {
		return entry, nil
	}
	info, err := w.deepest().dir.Stat(entry.Name, fsys.Links(w.opts.FollowLinks))
	if err == nil {
		entry.Type = info.Mode().Type()
	}
	return entry, err
}

func (w *walker) skips(kind fs.FileMode) bool {
	return kind == fs.ModeSymlink || !kind.IsRegular() && !kind.IsDir() && !w.opts.Devices
}

func (w *walker) keeps(entry fsys.Entry) bool {
	l := w.deepest()
	if l.filter == nil {
		return true
	}
	return l.filter.Keep(Candidate{Name: entry.Name, Type: entry.Type, dir: l.dir.Dir, links: w.linksAt(len(w.levels) - 1)})
}

// send submits a job for entries of the deepest level.
func (w *walker) send(j *job) {
	if len(j.entries) == 0 || w.stopped {
		return
	}
	depth := len(w.levels) - 1
	dir := w.levels[depth].dir
	if j.err != nil {
		dir = w.levels[0].dir // nothing will be opened, and its own may be closed
	}
	j.location = location{dir: dir.retain(), path: w.deepest().path, links: w.linksAt(depth), isRoot: depth == 0}
	j.first = w.sent
	j.root = w.done
	w.sent += int64(len(j.entries))
	if !w.submit(j) {
		dir.release()
		w.stopped = true
	}
}

func (w *walker) report(entry fsys.Entry, err error) {
	w.send(&job{entries: []fsys.Entry{entry}, err: err})
}

func (w *walker) enter(entry fsys.Entry) {
	dir, info, err := open(w.deepest().dir, entry.Name, w.linksAt(len(w.levels)-1))
	if err != nil {
		w.report(entry, err)
		return
	}
	if slices.ContainsFunc(w.levels[1:], func(l level) bool { return fsys.Same(l.info, info) }) {
		dir.release()
		w.report(entry, ErrLoop)
		return
	}
	path := string(w.prefix) + entry.Name
	if w.opts.Entering != nil {
		w.opts.Entering(path)
	}
	entries, err := w.lister.List(dir.Dir)
	if err != nil {
		w.report(entry, err)
	}
	slices.SortFunc(entries, func(a, b fsys.Entry) int { return strings.Compare(a.Name, b.Name) })
	filter := w.deepest().filter
	if filter != nil {
		filter, err = filter.Enter(Directory{Path: path, Info: info, dir: dir.Dir, entries: entries})
		if err != nil {
			w.report(entry, err)
		}
	}

	name := strings.TrimRight(entry.Name, "/")
	w.prefix = append(w.prefix, name...)
	w.prefix = append(w.prefix, '/')
	w.levels = append(w.levels, level{
		dir:     dir,
		name:    entry.Name,
		info:    info,
		filter:  filter,
		path:    w.deepest().path.child(name),
		entries: entries,
		// Small enough that even one directory keeps all threads busy.
		batch: min(1+len(entries)/(4*w.opts.Threads), maxBatch),
	})
	w.close(len(w.levels) - 1 - w.maxOpen)
}

func open(parent *sharedDir, name string, links fsys.Links) (*sharedDir, fs.FileInfo, error) {
	dir, err := parent.OpenDir(name, links)
	if err != nil {
		return nil, nil, err
	}
	info, err := dir.Info()
	if err != nil {
		dir.Close()
		return nil, nil, err
	}
	return newSharedDir(dir), info, nil
}

func (w *walker) leave() {
	w.reopenParent()
	w.close(len(w.levels) - 1)
	*w.deepest() = level{}
	w.levels = w.levels[:len(w.levels)-1]
	w.prefix = w.prefix[:w.deepest().path.len()]
}

// close closes the level at the given depth, if there is one and it is open.
func (w *walker) close(depth int) {
	if depth > 0 && w.levels[depth].dir != nil {
		w.levels[depth].dir.release()
		w.levels[depth].dir = nil
	}
}

// reopenParent opens the level above the deepest again, if it is closed and ".." leads to it.
func (w *walker) reopenParent() {
	child, parent := w.deepest(), &w.levels[len(w.levels)-2]
	if parent.dir != nil || child.dir == nil {
		return
	}
	dir, err := child.dir.OpenParent()
	if err != nil {
		return
	}
	if info, err := dir.Info(); err != nil || !fsys.Same(info, parent.info) {
		dir.Close()
		return
	}
	parent.dir = newSharedDir(dir)
}

// reopen opens the deepest level again, name by name from the top. That is slow in a deep tree,
// but ".." does not lead back along a link.
func (w *walker) reopen() error {
	for depth := 1; depth < len(w.levels); depth++ {
		l := &w.levels[depth]
		if l.dir != nil {
			continue
		}
		dir, info, err := open(w.levels[depth-1].dir, l.name, w.linksAt(depth-1))
		if err != nil {
			return err
		}
		if !fsys.Same(info, l.info) {
			dir.release()
			return errMoved
		}
		l.dir = dir
		w.close(depth - w.maxOpen)
	}
	return nil
}
