package walk

import (
	"errors"
	"io/fs"
	"iter"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk/internal/entries"
)

const (
	// maxJob is the most entries in a job.
	maxJob = 32

	// maxBatch is the most in a batch. It is small as one thread prefetches all of a batch, and the
	// length of the queue decides how far ahead that is.
	maxBatch = 32
)

var errMoved = errors.New("the directory was moved while it was being searched")

// A walker goes through directories depth first, and submits their files in batches.
type walker struct {
	opts    *Options
	maxOpen int // how many levels stay open
	pool    *pool
	reader  *reader
	judge   judge
	submit  func(batch) bool // false ends the walk

	levels  []*directory // those that it is inside of, from the working directory on
	sent    int64        // the number of entries submitted
	done    int          // the number of roots that have been walked
	stopped bool
}

func (w *walker) walk(roots iter.Seq[string]) {
	w.levels = []*directory{workingDirectory(w.opts.Filter)}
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
		w.sendSingle(&singleEntry{name: path, kind: fs.ModeIrregular})
		return
	}
	info, err := w.deepest().open.Stat(path, fsys.Follow)
	if err != nil {
		w.sendSingle(&singleEntry{name: path, err: err})
		return
	}
	w.judge.begin(w.deepest(), w.opts, w.reader.cold)
	switch kind := info.Mode().Type(); {
	case !w.judge.keeps(path, kind):
	case info.IsDir() && !w.opts.Flat:
		w.enter(path, kind)
	default:
		w.sendSingle(&singleEntry{name: path, kind: kind, maybeStream: info.Size() == 0}) // as in /proc
	}
}

func (w *walker) deepest() *directory { return w.levels[len(w.levels)-1] }

// step does the next thing in the deepest level.
func (w *walker) step() {
	switch d := w.deepest(); {
	case d.done() || w.stopped:
		w.leave()
	case d.open == nil:
		if err := w.reopen(); err != nil {
			w.leave()
			w.sendSingle(&singleEntry{name: d.name, kind: fs.ModeDir, err: err})
		}
	case len(d.next) == 0:
		d.next = d.later.Take()
		w.pool.offer(d, w.reader.subdirectories(d.next))
	default:
		w.takeEntries(d)
	}
}

// takeEntries submits the files that come next, and deals with the directory or the error that ends them.
func (w *walker) takeEntries(d *directory) {
	start, count := d.next, 0
	for len(d.next) > 0 && count < maxBatch {
		files := start.Before(d.next)
		e, rest := d.next.Cut()
		d.next = rest
		switch err := w.decide(d, e); {
		case err != nil:
			w.sendFiles(files, count)
			w.sendSingle(&singleEntry{name: e.Name(), kind: e.Type(), err: err})
			return
		case e.Verdict() != entries.Kept:
		case e.Type().IsDir():
			w.sendFiles(files, count)
			w.enter(e.Name(), e.Type())
			return
		default:
			count++
		}
	}
	w.sendFiles(start.Before(d.next), count)
}

// decide gives an entry its verdict, if it has none. It returns an error that is to be visited.
func (w *walker) decide(d *directory, e entries.Entry) error {
	if e.Verdict() != entries.Undecided {
		return nil
	}
	w.judge.begin(d, w.opts, w.reader.cold)
	kind, err := w.judge.resolve(e)
	switch {
	case err == nil:
		w.judge.decide(e, kind)
	case w.judge.keeps(e.Name(), kind):
		return err
	}
	return nil
}

func (w *walker) sendFiles(list entries.List, count int) {
	d := w.deepest()
	// A job is small enough that even one directory keeps all threads busy.
	w.send(batch{open: d.open, list: list, count: count, jobSize: min(1+d.count/(4*w.opts.Threads), maxJob)})
}

// sendSingle submits a root or an error. Neither needs the deepest level, which may be closed.
func (w *walker) sendSingle(entry *singleEntry) {
	w.send(batch{open: w.levels[0].open, single: entry, count: 1, jobSize: 1})
}

// send submits entries of the deepest level.
func (w *walker) send(b batch) {
	if b.count == 0 || w.stopped {
		return
	}
	b.dir = w.deepest()
	b.first = w.sent
	b.root = w.done
	w.sent += int64(b.count)
	b.open.retain()
	if !w.submit(b) {
		b.open.release()
		w.stopped = true
	}
}

func (w *walker) enter(name string, kind fs.FileMode) {
	d := w.pool.subdirectory(w.deepest(), name, w.reader)
	if d == nil {
		w.stopped = true
		return
	}
	for _, err := range d.errs {
		w.sendSingle(&singleEntry{name: name, kind: kind, err: err})
	}
	if d.done() {
		d.later.Close()
		return
	}
	w.levels = append(w.levels, d)
	w.closeEarly(len(w.levels) - 1 - w.maxOpen)
}

func (w *walker) leave() {
	w.reopenParent()
	d := w.deepest()
	if !d.done() {
		w.pool.withdraw(d)
	}
	d.close()
	d.later.Close()
	d.next = nil
	w.levels[len(w.levels)-1] = nil
	w.levels = w.levels[:len(w.levels)-1]
}

// closeEarly closes the level at the given depth, if there is one.
func (w *walker) closeEarly(depth int) {
	if depth > 0 {
		w.pool.withdraw(w.levels[depth])
		w.levels[depth].close()
	}
}

// reopenParent opens the level above the deepest again, if it is closed and ".." leads to it.
func (w *walker) reopenParent() {
	child := w.deepest()
	if child.parent.open != nil || child.open == nil {
		return
	}
	dir, info, err := child.open.OpenParent()
	if err == nil && w.adopt(child.parent, dir, info) == nil {
		w.pool.offer(child.parent, nil)
	}
}

// reopen opens the deepest level again, name by name from the nearest that is open. That is slow in
// a deep tree, but ".." does not lead back along a link.
func (w *walker) reopen() error {
	depth := len(w.levels) - 1
	for w.levels[depth-1].open == nil {
		depth--
	}
	for ; depth < len(w.levels); depth++ {
		d := w.levels[depth]
		dir, info, err := d.parent.open.OpenDir(d.name, d.parent.links)
		if err == nil {
			err = w.adopt(d, dir, info)
		}
		if err != nil {
			return err
		}
		w.closeEarly(depth - w.maxOpen)
	}
	w.pool.offer(w.deepest(), nil)
	return nil
}

// adopt makes a level open as dir, if that is still the same directory.
func (w *walker) adopt(d *directory, dir fsys.Dir, info fs.FileInfo) error {
	if !fsys.Same(info, d.info) {
		dir.Close()
		return errMoved
	}
	d.open = newSharedDir(dir)
	return nil
}
