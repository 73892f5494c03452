// Package totals has the reports that add up the entries of all inputs by group: [Top] and [Groups].
//
//	line ─ keyer ─ subtotal ─ store ─ combine ─ ranking ─ table
//
// A keyer tells the group of a line. Each thread adds up its lines in a subtotal of its own, which goes to the store as
// sorted records when it is full. The records of a group can be merged in any order, so the result is exact and
// the same for any number of threads.
package totals

import (
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const redrawInterval = 250 * time.Millisecond

// Common is what all totals are told.
type Common struct {
	Rows     int64         // if positive, only so many of the first are kept
	NewSince time.Time     // unless it is zero, only the groups without an entry before it are
	Screen   *table.Screen // nil unless the rows are drawn

	// Each, if set, gets the rows in place of the console: any step, the group's values, and the numbers.
	Each func([]table.Cell)
}

func (c *Common) needs(option conflict.Option) output.Needs {
	needs := output.Needs{Detail: output.SelectedParts, Rows: true, Times: !c.NewSince.IsZero()}
	needs.Claim = conflict.Claim{
		Option: option,
		Needs:  conflict.OnlyReport | conflict.NoContext | conflict.WholeInputs,
		Denies: conflict.OnlyReport,
	}
	if c.Screen != nil {
		needs.Update = redrawInterval
	}
	return needs
}

// A shape is what the groups of one run have. All threads share it, and none changes it.
type shape struct {
	Common
	format   *output.Format
	newKeyer func(*branch) keyer

	plan    *calc.Plan
	by      []string // the paths of the fields that make the label
	matches bool     // whether the label is a match instead
	steps   *steps   // nil unless groups are also by time
	zone    *time.Location

	countFirst bool // whether a pipe gets the count before the label
	headless   bool

	part bool // whether the groups are those of shards, which cannot know how they will be shown
}

// decodes reports whether the rows have the values of fields as they are, and not escaped.
func (s *shape) decodes() bool { return s.Each != nil || s.format.Syntax == output.JSONRows }

// isOneGroup reports whether there is one row, even if no line is selected.
func (s *shape) isOneGroup() bool { return s.by == nil && !s.matches && s.steps == nil }

// A collector puts the table out when the search ends. On a screen it also draws it meanwhile.
type collector struct {
	*table.Printer
	shape *shape
	store *store
}

func newCollector(s *shape, console output.Console) *collector {
	return &collector{Printer: table.NewPrinter(console, s.Screen, s.format), shape: s, store: newStore(s)}
}

func (c *collector) NewSink(w *output.Writer, opts *output.Options) output.Sink {
	return newSink(w, opts, c.shape, c.store)
}

func (c *collector) Update() error {
	return c.store.read(func(records spool.Records) error {
		r, err := rank(c.shape, records, c.shape.rowsOnScreen())
		defer r.close()
		if err != nil {
			return err
		}
		return c.Redraw(r.table())
	})
}

func (c *collector) Finish(output.Tally) error {
	c.store.dropSubtotals()
	return c.store.read(func(records spool.Records) error {
		r, err := rank(c.shape, records, c.shape.Rows)
		defer r.close()
		if err != nil {
			return err
		}
		defer c.warn(r)
		return c.print(r.table())
	})
}

func (c *collector) print(t *table.Table) error {
	if c.shape.Each == nil {
		return c.Print(t)
	}
	return t.Rows(func(r table.Row) error {
		c.shape.Each(r.Cells)
		return nil
	})
}

func (c *collector) Close() { c.store.close() }
