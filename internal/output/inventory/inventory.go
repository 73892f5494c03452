// Package inventory has the report that lists the fields of the selected entries.
//
//	line ─ batch ─ census ─ ranking ─ table
//
// Each thread counts the fields of its lines in a batch. The batches are added to the census in the order of the
// output, so the example of a field is always from the same line.
package inventory

import (
	"errors"
	"sync/atomic"
	"time"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
)

const redrawInterval = 250 * time.Millisecond

var errNoFields = errors.New("no selected line has fields; --parse and --log-format make fields of other text")

// Report is each field's path, count, types and an example. The most frequent come first. If the format
// has fields, only those and the ones inside them are listed.
type Report struct {
	Rows   int64         // zero for all
	Screen *table.Screen // nil unless the output is a terminal

	// Each, if set, gets the fields in place of the table.
	Each func(*Field)
}

// A Field is a row of the report. It is valid until the next.
type Field struct {
	Path    []byte
	Count   int64 // of the entries that have it
	Types   Types
	Example []byte
}

// Needs implements [output.Report].
func (r Report) Needs(opts *output.Options) output.Needs {
	needs := output.Needs{Detail: output.SelectedParts, Rows: true, Fields: opts.Format.Fields}
	needs.Claim = conflict.Claim{
		Option: "list-fields",
		Needs:  conflict.OnlyReport | conflict.NoContext | conflict.WholeInputs,
		Denies: conflict.OnlyReport | conflict.LineText,
	}
	if needs.Fields == nil { // with any, the stages read headers, join the lines of an entry, and warn of faults
		needs.Fields = []string{"@file"}
	}
	if r.Screen != nil {
		needs.Update = redrawInterval
	}
	return needs
}

// Start implements [output.Report].
func (r Report) Start(opts *output.Options, console output.Console) output.Collector {
	return r.newCollector(opts, console)
}

func (r Report) newCollector(opts *output.Options, console output.Console) *collector {
	printer := table.NewLivePrinter(console, r.Screen, &opts.Format)
	return &collector{LivePrinter: printer, report: r, picked: opts.Format.Fields != nil, census: newCensus()}
}

type collector struct {
	table.LivePrinter
	report   Report
	picked   bool // whether only some fields are wanted
	census   census
	selected atomic.Bool // whether any line was
}

func (c *collector) NewSink(w *output.Writer, opts *output.Options) output.Sink {
	return newSink(w, opts, c)
}

func (c *collector) Update() error {
	return c.Refresh(c.census.batches, func() error { return c.show(c.Redraw) })
}

func (c *collector) Finish(output.Tally) error {
	if c.census.batches == 0 && c.selected.Load() && !c.picked { // the stages tell of fields that are picked
		c.Report(output.Message{Err: errNoFields})
	}
	return c.show(c.Print)
}

func (c *collector) Close() { c.census.close() }

func (c *collector) show(put func(*table.Table) error) error {
	r, err := newRanking(&c.census, c.report.Rows)
	defer r.close()
	switch {
	case err != nil:
		return err
	case c.report.Each == nil:
		return put(newTable(r))
	}
	return r.each(func(f *Field) error {
		c.report.Each(f)
		return nil
	})
}

func newTable(r ranking) *table.Table {
	columns := []table.Column{{Name: "field"}, {Name: "count", Numbers: true}, {Name: "type"}, {Name: "example"}}
	cells := make([]table.Cell, len(columns))
	rows := func(yield func(table.Row) error) error {
		return r.each(func(f *Field) error {
			cells[0] = table.TextCell(f.Path)
			cells[1] = table.CountCell(cells[1].Text, f.Count)
			cells[2] = table.TextCell(f.Types.Append(cells[2].Text[:0]))
			cells[3] = table.TextCell(f.Example)
			return yield(table.Row{Cells: cells})
		})
	}
	return &table.Table{Columns: columns, Rows: rows}
}
