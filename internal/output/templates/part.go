package templates

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/mask"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/internal/wire"
)

// Name is that of the report in a partial result.
const Name = "templates"

// Of returns the report that a shard's head describes.
func Of(h *partial.Head, view partial.View) (partial.Report, error) {
	return Report{Rows: view.RowsOf(h), Screen: view.Screen}, nil
}

// StartPart implements [partial.Report].
func (r Report) StartPart(opts *output.Options, console output.Console) partial.Collector {
	return partCollector{r.newCollector(opts, console)}
}

// A partCollector has the census of a shard, or merges those of all. No forms are compared before that.
//
// Its first record tells whether the examples have names. Each of the others is a form: its text, its count, whether it is
// old, and its example. They are in the order of the examples, so a shard's records can be added as its lines would be.
type partCollector struct{ *collector }

// Describe implements [partial.Collector].
func (c partCollector) Describe(h *partial.Head) error {
	h.Search.Set(partial.FactReport, Name)
	h.Search.SetNumber("rules of --templates", mask.Rules)
	h.Search.SetNumber(partial.FactRows, c.report.Rows)
	h.Search.SetTime("--new-since", c.report.NewSince)
	h.Search.SetIf(c.format.Numbers, partial.FactNumbers)
	h.Assumed.SetIf(c.census.entries > 0, partial.FactNames, strconv.FormatBool(c.census.named))
	return nil
}

// Save implements [partial.Collector].
func (c partCollector) Save(put func([]byte) error) error {
	byExample := spool.NewSorter(budget.SortedForms)
	defer byExample.Close()
	var key, record, example []byte
	err := c.census.each(func(form []byte, t tally) error {
		key = append(binary.BigEndian.AppendUint64(key[:0], uint64(t.offset)), form...)
		record = t.append(record[:0])
		return byExample.Add(key, record)
	})
	if err := cmp.Or(err, put(wire.AppendFlag(nil, c.census.named))); err != nil {
		return err
	}
	return byExample.Each(func(r spool.Record) error {
		const offsetSize = 8
		t := readTally(r.Value)
		example = slices.Grow(example[:0], t.size)[:t.size]
		if _, err := c.census.examples.ReadAt(example, t.offset); err != nil {
			return err
		}
		e := readExample(example)
		record = wire.AppendFlag(wire.AppendCount(wire.AppendText(record[:0], r.Key[offsetSize:]), t.count), t.old)
		record = append(wire.AppendCount(wire.AppendText(record, e.Input), e.Number), e.Line...)
		return put(record)
	})
}

// Merge implements [partial.Collector].
func (c partCollector) Merge(r *partial.Reader) error {
	r.First()
	c.census.named = r.Flag() || c.census.named
	var example []byte
	for r.Next() {
		form, t := r.Text(), tally{count: r.Entries(), old: r.Flag()}
		e := Example{Input: r.Text(), Number: r.Count(math.MaxInt64), Line: r.Rest()}
		r.Require(mask.IsForm(form) && !bytes.Contains(e.Line, []byte{c.format.Terminator}))
		example = e.append(example[:0])
		if err := r.Check(); err != nil {
			return err
		}
		if err := c.census.addForm(form, t, example); err != nil {
			return err
		}
	}
	return r.Err()
}
