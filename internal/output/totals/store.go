package totals

import (
	"cmp"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A store has all that has been added up, in bounded memory. It lends each thread a subtotal, and keeps the records
// of those that were full.
type store struct {
	shape *shape
	share atomic.Int64 // the size at which a subtotal is full

	mu        sync.Mutex
	subtotals int // the number that have been made
	free      []*subtotal
	runs      *spool.Runs
	compacted int64 // their size when they were last made one
	seen      fieldSet
	err       error
}

func newStore(s *shape) *store { return &store{shape: s, runs: spool.NewRuns(budget.GroupRuns)} }

// take returns a subtotal that nobody is using.
func (s *store) take() *subtotal {
	s.mu.Lock()
	defer s.mu.Unlock()
	if last := len(s.free) - 1; last >= 0 {
		p := s.free[last]
		s.free = s.free[:last]
		return p
	}
	s.subtotals++
	s.share.Store(shareOf(s.subtotals))
	return newSubtotal(s.shape)
}

// shareOf returns the memory for each of so many subtotals. A thread has two chunks, and more threads may take more memory.
func shareOf(subtotals int) int64 {
	const perThread = budget.Partials / budget.Threads
	threads := max(min(subtotals/2, runtime.GOMAXPROCS(0)), budget.Threads)
	return int64(threads * perThread / subtotals)
}

func (s *store) giveBack(p *subtotal) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.free = append(s.free, p)
	s.seen |= p.seen
	return s.err
}

// spill empties a subtotal. Other threads need not wait while it is sorted.
func (s *store) spill(p *subtotal) {
	p.sort()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keep(p)
}

// keep empties a subtotal that has been sorted. It needs the lock.
func (s *store) keep(p *subtotal) {
	if s.err == nil {
		s.err = cmp.Or(s.runs.Add(p.groupRecords), s.runs.Add(p.distinctRecords))
	}
	p.clear()
}

// addRun takes the records of a shard, and the fields that it has seen.
func (s *store) addRun(seen fieldSet, records spool.Records) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.seen |= seen
	return s.runs.Add(records)
}

// keepFree needs the lock.
func (s *store) keepFree() {
	for _, p := range s.free {
		p.sort()
		s.keep(p)
	}
}

// dropSubtotals is for when all entries have been added, and the memory is needed for the rows.
func (s *store) dropSubtotals() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keepFree()
	s.free = nil
}

// read calls f with all records, but for those of the subtotals that are in use.
func (s *store) read(f func(spool.Records) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keepFree()
	if len(s.free) > 0 {
		s.compact()
	}
	if s.err != nil {
		return s.err
	}
	return f(s.runs.Each)
}

// compact keeps the records from piling up while a live input is drawn again and again. It needs the lock.
func (s *store) compact() {
	const manyRuns, cheap = 16, 1 << 20
	if size := s.runs.Size(); s.err != nil || s.runs.Len() < manyRuns || size > cheap && size < 2*s.compacted {
		return
	}
	old := s.runs
	defer old.Close()
	s.runs = spool.NewRuns(budget.GroupRuns)
	s.err = s.runs.Add(s.shape.combine(old.Each))
	s.compacted = s.runs.Size()
}

func (s *store) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, p := range s.free {
		p.clear()
	}
	s.runs.Close()
}
