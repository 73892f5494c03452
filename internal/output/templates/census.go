package templates

import (
	"bytes"
	"sync"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A census has a tally and an example for each form so far, in bounded memory. It needs the console's lock.
type census struct {
	entries int64
	named   bool // whether any example has the name of its input

	recent   formTable
	earlier  spool.Overflow // what recent has had no room for; a form may be there several times
	examples spool.Spool

	added sync.Pool // of batches, for their next use
}

func newCensus() *census {
	return &census{recent: newFormTable(), earlier: spool.Overflow{Memory: budget.SortedForms}}
}

// newBatch returns an empty one. It needs no lock.
func (c *census) newBatch() *batch {
	b, reused := c.added.Get().(*batch)
	if !reused {
		return &batch{formTable: newFormTable()}
	}
	b.Clear()
	b.examples = b.examples[:0]
	return b
}

// add takes over the batch of the lines that come next.
func (c *census) add(b *batch) error {
	defer c.added.Put(b)
	c.named = c.named || b.named
	for i := range b.forms {
		f := &b.forms[i]
		if err := c.addForm(b.textOf(f), f.tally, b.examples[f.offset:][:f.size]); err != nil {
			return err
		}
	}
	return nil
}

// addForm takes the count of some entries whose first comes after all examples so far.
func (c *census) addForm(form []byte, next tally, example []byte) error {
	next.offset = c.examples.Len()
	next.size = len(example)
	t := c.recent.tallyOf(form)
	if t.count == 0 {
		if _, err := c.examples.Write(example); err != nil {
			return err
		}
	}
	t.add(next)
	c.entries += next.count
	if c.recent.size() > budget.Forms {
		return c.earlier.Spill(&c.recent)
	}
	return nil
}

// each calls f for each form, in the order of their bytes.
func (c *census) each(f func(form []byte, t tally) error) error {
	return c.earlier.Sort(&c.recent, func(all *spool.Sorter) error { return addUp(all, f) })
}

// addUp calls f for each key of a sorter, with the sum of its tallies.
func addUp(sorter *spool.Sorter, f func(key []byte, t tally) error) error {
	var (
		key []byte
		sum tally
	)
	err := sorter.Each(func(r spool.Record) (err error) {
		if sum.count > 0 && !bytes.Equal(r.Key, key) {
			err = f(key, sum)
			sum = tally{}
		}
		key = append(key[:0], r.Key...)
		sum.add(readTally(r.Value))
		return err
	})
	if err != nil || sum.count == 0 {
		return err
	}
	return f(key, sum)
}

func (c *census) close() {
	c.examples.Reset()
	c.earlier.Close()
}
