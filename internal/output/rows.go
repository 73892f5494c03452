package output

import (
	"encoding/binary"
	"errors"
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A row is one line of a report on totals.
type row struct {
	label []byte
	count int64
	gap   int64 // if positive, the row stands for so many steps that have nothing
}

// errEnough ends a walk through more rows than are wanted.
var errEnough = errors.New("no more rows are wanted")

// topRows yields the n most frequent values: by falling count, and then by their bytes.
func (t *Totals) topRows(n int64, yield func(row) error) error {
	const ranksMemory = 4 << 20
	ranked := spool.NewSorter(ranksMemory)
	defer ranked.Close()
	var (
		key   [8]byte
		tally = make(map[int64]int64) // how many values have each count
	)
	err := t.each(func(value []byte, count int64) error {
		if tally[count] == n { // the first n of a count are all that can be wanted
			return nil
		}
		tally[count]++
		binary.BigEndian.PutUint64(key[:], uint64(math.MaxInt64-count))
		return ranked.Add(key[:], value)
	})
	if err != nil {
		return err
	}
	err = ranked.Each(func(r spool.Record) error {
		if n == 0 {
			return errEnough
		}
		n--
		return yield(row{label: r.Value, count: math.MaxInt64 - int64(binary.BigEndian.Uint64(r.Key))})
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// span returns the time from the first step that was counted to the last.
func (t *Totals) span() (time.Duration, error) {
	var first, last time.Time
	err := t.each(func(key []byte, _ int64) error {
		last = spool.TimeOf(key)
		if first.IsZero() {
			first = last
		}
		return nil
	})
	return last.Sub(first), err
}

// A stepRows adds up counts by the steps of a histogram, which may be longer than those counted.
type stepRows struct {
	Histogram
	layout string
	maxGap int64 // the most empty steps in a row that get a row each, or -1 for no rows for any
	yield  func(row) error

	start, end time.Time
	count      int64
	label      []byte
}

func (s *stepRows) of(t *Totals) error {
	if err := t.each(s.add); err != nil || s.count == 0 {
		return err
	}
	return s.give(s.start, s.count)
}

func (s *stepRows) add(key []byte, count int64) error {
	t := spool.TimeOf(key)
	if s.count > 0 && t.Before(s.end) {
		s.count += count
		return nil
	}
	start, end := s.bounds(t)
	if s.count > 0 {
		if err := s.give(s.start, s.count); err != nil {
			return err
		}
		if err := s.giveGap(s.end, start); err != nil {
			return err
		}
	}
	s.start = start
	s.end = end
	s.count = count
	return nil
}

func (s *stepRows) giveGap(from, to time.Time) error {
	if s.maxGap < 0 {
		return nil
	}
	if steps := int64((to.Sub(from) + s.Step/2) / s.Step); steps > s.maxGap {
		return s.yield(row{gap: steps})
	}
	for ; from.Before(to); _, from = s.bounds(from) {
		if err := s.give(from, 0); err != nil {
			return err
		}
	}
	return nil
}

func (s *stepRows) give(start time.Time, count int64) error {
	s.label = start.In(s.Zone).AppendFormat(s.label[:0], s.layout)
	return s.yield(row{label: s.label, count: count})
}
