package inventory

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A census has a tally for each path so far, in bounded memory. It needs the console's lock.
type census struct {
	batches int64
	recent  tallies
	earlier spool.Overflow // what recent has had no room for; a path may be there several times
}

func newCensus() census { return census{earlier: spool.Overflow{Memory: budget.SortedFields}} }

// add takes the tallies of the entries that come next.
func (c *census) add(batch tallies) error {
	c.batches++
	for path, t := range batch.byPath {
		c.recent.of([]byte(path)).add(t)
	}
	return c.spillIfFull()
}

// addPath is add for one tally.
func (c *census) addPath(path []byte, t *tally) error {
	c.batches++
	c.recent.of(path).add(t)
	return c.spillIfFull()
}

func (c *census) spillIfFull() error {
	if c.recent.size > budget.FieldTallies {
		return c.earlier.Spill(&c.recent)
	}
	return nil
}

// each calls f for each path, in the order of their bytes.
func (c *census) each(f func(path []byte, t *tally) error) error {
	return c.earlier.Sort(&c.recent, func(all *spool.Sorter) error { return sumUp(all, f) })
}

// sumUp calls f for each path in a sorter, with the sum of its tallies.
func sumUp(sorter *spool.Sorter, f func(path []byte, t *tally) error) error {
	var (
		path []byte
		sum  tally
	)
	err := sorter.Each(func(r spool.Record) (err error) {
		if sum.count > 0 && !bytes.Equal(r.Key, path) {
			err = f(path, &sum)
			sum = tally{example: sum.example}
		}
		path = append(path[:0], r.Key...)
		sum.add(new(readTally(r.Value)))
		return err
	})
	if err != nil || sum.count == 0 {
		return err
	}
	return f(path, &sum)
}

func (c *census) close() { c.earlier.Close() }

// A ranking has the fields by falling count, and then by the bytes of their paths.
type ranking struct {
	sorter *spool.Sorter
	rows   int64 // that are wanted; zero for all
}

const countSize = 8

// newRanking returns one that must be closed, even after an error.
func newRanking(c *census, rows int64) (ranking, error) {
	r := ranking{sorter: spool.NewSorter(budget.SortedFields), rows: rows}
	var key, record []byte
	return r, c.each(func(path []byte, t *tally) error {
		key = append(binary.BigEndian.AppendUint64(key[:0], uint64(math.MaxInt64-t.count)), path...)
		record = t.append(record[:0])
		return r.sorter.Add(key, record)
	})
}

// errEnough ends a walk through more rows than are wanted.
var errEnough = errors.New("no more rows are wanted")

func (r ranking) each(f func(*Field) error) error {
	var (
		field Field
		given int64
	)
	err := r.sorter.Each(func(record spool.Record) error {
		if given == r.rows && given > 0 {
			return errEnough
		}
		given++
		t := readTally(record.Value)
		field = Field{Path: record.Key[countSize:], Count: t.count, Types: t.types, Example: t.example}
		return f(&field)
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (r ranking) close() { r.sorter.Close() }
