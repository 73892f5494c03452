// Package totals has the reports that add up the lines of all inputs: [Top] and [Histogram].
//
//	line ─ keyer ─ counter ─ counts ─ rows ─ table, or chart
//
// Each thread counts keys on its own. The counts are exact, and spill to disk where they must.
package totals

import (
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

const redrawInterval = 250 * time.Millisecond

// A total is what one report has of its own: which keys it counts, and which rows it makes of them.
type total interface {
	newKeyer(*output.Format) keyer

	// writeTable puts out the rows for a program.
	writeTable(c *counts, w io.Writer, f *output.Format) error

	// chartRows returns the rows for a screen of so many lines.
	chartRows(c *counts, height int) (rows, error)
}

// A keyer counts the keys of one line after another, on one thread.
type keyer interface {
	addKeys(line *delivery.Line, to *branch)
}

// A row is one line of a report.
type row struct {
	label []byte
	count int64
	start time.Time // of its step, in a histogram
	gap   int64     // if positive, the row stands for so many steps that have nothing
}

// rows yields all rows each time that it is called.
type rows func(yield func(row) error) error

// commonNeeds returns what each total needs.
func commonNeeds(option conflict.Option, screen *Screen) output.Needs {
	needs := output.Needs{Detail: output.SelectedParts}
	needs.Claim = conflict.Claim{
		Option: option,
		Needs:  conflict.OnlyReport | conflict.NoContext | conflict.WholeInputs,
		Denies: conflict.OnlyReport,
	}
	if screen != nil {
		needs.Update = redrawInterval
	}
	return needs
}

// A collector puts a total out when the search ends: as a table, or on a screen as a chart.
// There it also draws it meanwhile.
type collector struct {
	chart
	total  total
	counts counts
	format *output.Format
}

func newCollector(t total, c chart, opts *output.Options) *collector {
	c.palette = &opts.Format.Palette
	return &collector{chart: c, total: t, format: &opts.Format}
}

func (c *collector) NewSink(w *output.Writer, opts *output.Options) output.Sink {
	return &sink{out: w, opts: opts, total: c.total, counts: &c.counts}
}

func (c *collector) Update() error { return c.show(c.redraw) }

func (c *collector) Finish(output.Tally) error {
	if c.screen == nil {
		return c.total.writeTable(&c.counts, c.Console, c.format)
	}
	return c.show(c.drawAll)
}

func (c *collector) show(draw func(rows) error) error {
	_, height := c.screen.Size()
	rows, err := c.total.chartRows(&c.counts, height)
	if err != nil {
		return err
	}
	return draw(rows)
}

func (c *collector) Close() { c.counts.close() }
