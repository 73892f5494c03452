package inventory

import (
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/wire"
)

// Name is that of the report in a partial result.
const Name = "list-fields"

// Of returns the report that a shard's head describes.
func Of(h *partial.Head, view partial.View) (partial.Report, error) {
	return Report{Rows: view.RowsOf(h), Screen: view.Screen}, nil
}

// StartPart implements [partial.Report].
func (r Report) StartPart(opts *output.Options, console output.Console) partial.Collector {
	return partCollector{r.newCollector(opts, console)}
}

// A partCollector has the census of a shard, or merges those of all. Its first record tells whether a line was
// selected. Each of the others is a path, its count, its types, whether its example says something, and that example.
type partCollector struct{ *collector }

// Describe implements [partial.Collector].
func (c partCollector) Describe(h *partial.Head) error {
	h.Search.Set(partial.FactReport, Name)
	h.Search.SetNumber(partial.FactRows, c.report.Rows)
	return nil
}

// Save implements [partial.Collector].
func (c partCollector) Save(put func([]byte) error) error {
	record := wire.AppendFlag(nil, c.selected.Load())
	if err := put(record); err != nil {
		return err
	}
	return c.census.each(func(path []byte, t *tally) error {
		record = wire.AppendCount(wire.AppendCount(wire.AppendText(record[:0], path), t.count), int64(t.types))
		record = append(wire.AppendFlag(record, t.telling), t.example...)
		return put(record)
	})
}

// Merge implements [partial.Collector].
func (c partCollector) Merge(r *partial.Reader) error {
	const allTypes = 1<<len(typeNames) - 1
	r.First()
	if r.Flag() {
		c.selected.Store(true)
	}
	for r.Next() {
		path, t := r.Text(), tally{count: r.Entries(), types: Types(r.Count(allTypes)), telling: r.Flag(), example: r.Rest()}
		r.Require(len(t.example) <= maxExample+len(cutMark))
		if err := r.Check(); err != nil {
			return err
		}
		if err := c.census.addPath(path, &t); err != nil {
			return err
		}
	}
	return r.Err()
}
