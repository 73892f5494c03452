package walk

import (
	"io/fs"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk/internal/entries"
)

const (
	// filterShare is how many bytes of entries a thread filters at a time: some two hundred names.
	filterShare = 4 << 10

	// maxHelpers is the most goroutines that help a reader with one directory.
	maxHelpers = 7

	anySize = math.MaxInt
)

// A reader lists, filters and sorts directories. Each thread has its own.
type reader struct {
	opts    *Options
	filters bool // whether it may; otherwise the walker does, in order
	helpers int  // the most that it may start for a large directory
	cold    bool // whether directories are unlikely to be in the cache

	lister  fsys.Lister
	listing entries.Unsorted
	sorter  entries.Sorter
	judge   judge
	paths   pathBuffer
	subdirs []string
}

// read fills in a directory, whose parent is open as the given one. If the entries take more than
// maxSize bytes, it reports false, and has not asked the filter.
func (r *reader) read(d *directory, parent *sharedDir, maxSize int) (fits bool) {
	dir, info, err := parent.OpenDir(d.name, d.parent.links)
	if err != nil {
		d.errs = append(d.errs, err)
		return true
	}
	d.open = newSharedDir(dir)
	d.info = info
	d.id = fsys.IDOf(info)
	d.links = fsys.Links(r.opts.FollowLinks)
	if d.isOwnAncestor() {
		d.errs = append(d.errs, ErrLoop)
		d.close()
		return true
	}
	path := string(r.paths.prefixOf(d.parent)) + d.name
	if r.opts.Entering != nil {
		r.opts.Entering(path)
	}

	defer r.listing.Reset()
	err = r.lister.List(d.open.forCache(r.cold), func(name []byte, kind fs.FileMode) bool {
		r.listing.Add(name, kind)
		d.count++
		return r.listing.Size() <= maxSize
	})
	if r.listing.Size() > maxSize {
		d.close()
		return false
	}
	if err != nil {
		d.errs = append(d.errs, err)
	}
	if filter := d.parent.filter; filter != nil {
		d.filter, err = filter.Enter(Directory{Path: path, Info: info, dir: dir, listing: &r.listing})
		if err != nil {
			d.errs = append(d.errs, err)
		}
	}
	r.filterAndSort(d)
	d.lookahead.unclaimed = r.subdirectories(d.next)
	if d.done() {
		d.close()
	}
	return true
}

func (r *reader) filterAndSort(d *directory) {
	full, last := r.listing.Runs()
	r.filterShared(d, last)
	d.next = r.sorter.Sorted(last)
	d.size = len(d.next)
	if len(full) == 0 {
		return
	}
	r.shareOut(len(full), func(r *reader, i int) {
		r.filter(d, full[i])
		full[i] = r.sorter.Sort(full[i])
	})
	d.size = r.listing.Size()
	d.later = r.listing.Merge()
	d.later.Add(d.next)
	d.next = nil
}

// filterShared shares out a long list, as a filter may make a system call for each entry.
func (r *reader) filterShared(d *directory, list entries.List) {
	if len(list) < 2*filterShare || d.filter == nil || !r.filters {
		r.filter(d, list)
		return
	}
	shares := slices.Collect(list.Chunks(filterShare))
	r.shareOut(len(shares), func(r *reader, i int) { r.filter(d, shares[i]) })
}

// filter leaves an entry undecided if its type cannot be found out. The walker then reports why.
func (r *reader) filter(d *directory, list entries.List) {
	if !r.filters {
		return
	}
	r.judge.begin(d, r.opts, r.cold)
	for e := range list.All {
		if kind, err := r.judge.resolve(e); err == nil {
			r.judge.decide(e, kind)
		}
	}
}

// shareOut does some numbered tasks, with r itself and with the readers of its helpers.
func (r *reader) shareOut(tasks int, do func(r *reader, task int)) {
	var taken atomic.Int64
	work := func(r *reader) {
		for task := taken.Add(1) - 1; task < int64(tasks); task = taken.Add(1) - 1 {
			do(r, int(task))
		}
	}
	var helping sync.WaitGroup
	for range min(r.helpers, tasks-1) {
		helping.Go(func() { work(&reader{opts: r.opts, filters: r.filters, cold: r.cold}) })
	}
	work(r)
	helping.Wait()
}

// subdirectories returns the names of those in a list that are known to be kept.
func (r *reader) subdirectories(list entries.List) []string {
	r.subdirs = r.subdirs[:0]
	for e := range list.All {
		if e.Type().IsDir() && e.Verdict() == entries.Kept {
			r.subdirs = append(r.subdirs, e.Name())
		}
	}
	return append([]string(nil), r.subdirs...)
}
