package walk

import (
	"io/fs"

	"github.com/sgrep/sgrep/walk/internal/entries"
)

// A batch is neighbouring entries that the walker hands over at once. Workers take it in jobs of a few
// entries each, and a job is a batch too.
type batch struct {
	index int64 // of its first job, in the walk's order
	first int64 // the index of its first entry
	root  int   // the index of the root that they are in

	dir  *directory // of which only what never changes may be read
	open *sharedDir // that directory, which the batch retains

	list    entries.List // with the dropped entries in between
	count   int          // of the others
	jobSize int          // the most of them in a job
	single  *singleEntry // in place of the list
	cold    bool         // whether its files are unlikely to be in the cache
}

// A singleEntry is a root, or an entry with an error.
type singleEntry struct {
	name        string
	kind        fs.FileMode
	err         error
	maybeStream bool // see [Entry]
}

func (b *batch) jobs() int64 { return int64((b.count + b.jobSize - 1) / b.jobSize) }

// cutJob removes and returns the first job of a batch that has several.
func (b *batch) cutJob() batch {
	job := *b
	for n := 0; n < b.jobSize; {
		var e entries.Entry
		e, b.list = b.list.Cut()
		if e.Verdict() == entries.Kept {
			n++
		}
	}
	b.index++
	b.first += int64(b.jobSize)
	b.count -= b.jobSize
	job.list = job.list.Before(b.list)
	job.count = b.jobSize
	job.open.retain()
	return job
}

// A queue holds the batches that wait for a worker. The pool's lock guards it.
type queue struct {
	maxBatches, maxDirs int

	batches fifo[batch]
	dirs    int // that they keep open; one that comes again counts again
}

func (q *queue) push(b batch) {
	if n := q.batches.len(); n == 0 || q.batches.at(n-1).open != b.open {
		q.dirs++
	}
	q.batches.push(b)
}

// pop removes the first job. The queue must not be empty.
func (q *queue) pop() batch {
	if first := q.batches.at(0); first.count > first.jobSize {
		return first.cutJob()
	}
	job := q.batches.pop()
	if q.empty() || q.batches.at(0).open != job.open {
		q.dirs--
	}
	return job
}

func (q *queue) empty() bool { return q.batches.len() == 0 }

func (q *queue) full() bool { return q.batches.len() >= q.maxBatches || q.dirs >= q.maxDirs }

func (q *queue) halfEmpty() bool { return q.batches.len() <= q.maxBatches/2 && q.dirs <= q.maxDirs/2 }
