package templates

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/mask"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const countSize = 8

var errEnough = errors.New("no more rows are wanted")

// A ranking is the templates of a census that are not old: by falling count, and then by their bytes.
type ranking struct {
	sorter   *spool.Sorter
	examples *spool.Spool
	rows     int64
}

// newRanking keeps so many rows, or with zero, all. It merges forms on so many threads.
func newRanking(c *census, rows int64, threads int) (*ranking, error) {
	r := &ranking{sorter: spool.NewSorter(budget.SortedForms), examples: &c.examples, rows: cmp.Or(rows, math.MaxInt64)}
	var key, value []byte
	err := eachTemplate(c.each, threads, func(form []byte, t tally) error {
		if t.old {
			return nil
		}
		key = mask.AppendTemplate(binary.BigEndian.AppendUint64(key[:0], ^uint64(t.count)), form)
		value = t.append(value[:0])
		return r.sorter.Add(key, value)
	})
	if err != nil {
		r.close()
		return nil, err
	}
	return r, nil
}

func (r *ranking) each(yield func(*Template) error) error {
	var (
		row     Template
		example []byte
	)
	left := r.rows
	err := r.sorter.Each(func(record spool.Record) error {
		if left == 0 {
			return errEnough
		}
		left--
		t := readTally(record.Value)
		example = slices.Grow(example[:0], t.size)[:t.size]
		if _, err := r.examples.ReadAt(example, t.offset); err != nil {
			return err
		}
		row = Template{Text: record.Key[countSize:], Count: t.count, First: readExample(example)}
		return yield(&row)
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (r *ranking) close() { r.sorter.Close() }
