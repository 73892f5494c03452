package output

import (
	"bytes"
	"encoding/binary"
	"sync"

	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	// A counter passes its counts on to the sorter when they take counterMemory.
	counterMemory = 1 << 20
	counterEntry  = 64 // what a key takes there beside its bytes
	totalsMemory  = 6 << 20
)

// A Totals counts how often each key comes up, exactly and in bounded memory. Each thread counts
// into a counter of its own.
type Totals struct {
	// Histogram, if set, makes the key of a line its step in time. Otherwise each line of
	// output is one.
	Histogram *Histogram

	mu     sync.Mutex
	free   []*counter
	sorter *spool.Sorter
	err    error
}

type counter struct {
	index  map[string]int
	counts []int64
	size   int
}

// take returns a counter that nobody is using.
func (t *Totals) take() *counter {
	t.mu.Lock()
	defer t.mu.Unlock()
	last := len(t.free) - 1
	if last < 0 {
		return &counter{index: make(map[string]int)}
	}
	c := t.free[last]
	t.free = t.free[:last]
	return c
}

func (t *Totals) giveBack(c *counter) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.free = append(t.free, c)
	return t.err
}

func (t *Totals) add(c *counter, key []byte) {
	if i, ok := c.index[string(key)]; ok {
		c.counts[i]++
		return
	}
	c.index[string(key)] = len(c.counts)
	c.counts = append(c.counts, 1)
	c.size += len(key) + counterEntry
	if c.size > counterMemory {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.empty(c)
	}
}

// empty needs the lock.
func (t *Totals) empty(c *counter) {
	if t.sorter == nil {
		t.sorter = spool.NewSorter(totalsMemory)
	}
	var record []byte
	for key, i := range c.index {
		record = binary.AppendUvarint(append(record[:0], key...), uint64(c.counts[i]))
		if t.err == nil {
			t.err = t.sorter.Add(record[:len(key)], record[len(key):])
		}
	}
	clear(c.index)
	c.counts = c.counts[:0]
	c.size = 0
}

// each calls f for each key in the order of their bytes. It leaves out the counters that are in use.
func (t *Totals) each(f func(key []byte, count int64) error) error {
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

// Close lets go of any temporary file.
func (t *Totals) Close() {
	if t.sorter != nil {
		t.sorter.Close()
	}
}
