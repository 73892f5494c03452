package totals

import (
	"bytes"
	"encoding/binary"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// counts are how often each key has come up, exactly and in bounded memory. Each thread counts
// into a counter of its own.
type counts struct {
	counters atomic.Int32 // the number that have been made

	mu     sync.Mutex
	free   []*counter
	sorter *spool.Sorter
	err    error
}

// take returns a counter that nobody is using.
func (t *counts) take() *counter {
	t.mu.Lock()
	defer t.mu.Unlock()
	last := len(t.free) - 1
	if last < 0 {
		t.counters.Add(1)
		return newCounter()
	}
	c := t.free[last]
	t.free = t.free[:last]
	return c
}

func (t *counts) giveBack(c *counter) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.free = append(t.free, c)
	return t.err
}

// add has a counter that has used up its share pass its counts on to the sorter.
func (t *counts) add(c *counter, key []byte) {
	if c.add(key) && c.size() > budget.Counters/int(t.counters.Load()) {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.empty(c)
	}
}

// empty needs the lock.
func (t *counts) empty(c *counter) {
	if t.sorter == nil {
		t.sorter = spool.NewSorter(budget.Counts)
	}
	var value []byte
	for key, count := range c.all {
		value = binary.AppendUvarint(value[:0], count)
		if t.err == nil {
			t.err = t.sorter.Add(key, value)
		}
	}
	c.clear()
}

// each calls f for each key in the order of their bytes. It leaves out the counters that are in use.
func (t *counts) each(f func(key []byte, count int64) error) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, c := range t.free {
		t.empty(c)
	}
	if t.sorter == nil || t.err != nil {
		return t.err
	}
	var (
		key []byte
		sum int64
	)
	err := t.sorter.Each(func(r spool.Record) (err error) {
		if !bytes.Equal(r.Key, key) {
			if sum > 0 {
				err = f(key, sum)
			}
			key = append(key[:0], r.Key...)
			sum = 0
		}
		count, _ := binary.Uvarint(r.Value)
		sum += int64(count)
		return err
	})
	if err != nil || sum == 0 {
		return err
	}
	return f(key, sum)
}

// close lets go of the counts.
func (t *counts) close() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, c := range t.free {
		c.clear()
	}
	if t.sorter != nil {
		t.sorter.Close()
	}
}
