package spool

import (
	"encoding/binary"
	"slices"
)

// A merge reads at most maxRuns at once, each through a buffer of runBuffer. It also holds a
// record of each, so it takes fewer runs if theirs are large.
const (
	maxRuns   = 256
	runBuffer = 16 << 10
)

// A run is sorted records in a spool. Each is the two sizes, the key and the value.
type run struct {
	start, end int64
	largest    int // record
}

// Records yields some records in the order of their keys, until f fails. A record is valid until the next.
type Records func(f func(Record) error) error

// Runs keep sequences of records that are each in order, and merge them. Records with equal keys keep their order.
type Runs struct {
	limit int // of the memory of a merge
	spool Spool
	runs  []run
}

// NewRuns returns runs that are merged in about so much memory. Until they have so many bytes, they need no file.
func NewRuns(memory int) *Runs { return &Runs{limit: memory, spool: Spool{Memory: memory}} }

// Len returns the number of runs.
func (r *Runs) Len() int { return len(r.runs) }

// Size returns their bytes.
func (r *Runs) Size() int64 { return r.spool.Len() }

// Add copies a run.
func (r *Runs) Add(records Records) error {
	added, err := r.write(records)
	if added.end > added.start {
		r.runs = append(r.runs, added)
	}
	return err
}

func (r *Runs) write(records Records) (run, error) {
	written := run{start: r.spool.Len()}
	var sizes []byte
	err := records(func(record Record) error {
		sizes = binary.AppendUvarint(sizes[:0], uint64(len(record.Key)))
		sizes = binary.AppendUvarint(sizes, uint64(len(record.Value)))
		written.largest = max(written.largest, len(record.Key)+len(record.Value))
		for _, part := range [...][]byte{sizes, record.Key, record.Value} {
			if _, err := r.spool.Write(part); err != nil {
				return err
			}
		}
		return nil
	})
	written.end = r.spool.Len()
	return written, err
}

// Each is the [Records] of all runs. They are kept.
func (r *Runs) Each(f func(Record) error) error {
	if err := r.reduce(); err != nil {
		return err
	}
	return mergeRuns(&r.spool, r.runs, f)
}

// Close lets go of the records.
func (r *Runs) Close() {
	r.spool.Reset()
	r.runs = nil
}

// mergeable returns how many of the first runs can be merged at once: at least two.
func (r *Runs) mergeable(runs []run) (n int) {
	for memory := 0; n < min(len(runs), maxRuns) && (n < 2 || memory < r.limit); n++ {
		memory += runBuffer + runs[n].largest
	}
	return n
}

// reduce merges neighbours until all that are left can be merged at once. It leaves alone as many as it can.
func (r *Runs) reduce() error {
	for next := 0; r.mergeable(r.runs) < len(r.runs); next++ {
		if next >= len(r.runs)-1 {
			next = 0
		}
		some := r.runs[next:]
		some = some[:r.mergeable(some)]
		merged, err := r.write(func(f func(Record) error) error { return mergeRuns(&r.spool, some, f) })
		if err != nil {
			return err
		}
		r.runs = slices.Replace(r.runs, next, next+len(some), merged)
	}
	return nil
}
