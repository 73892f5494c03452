// Package templates has the report that groups entries by their message, with its variable parts masked.
//
//	line ─ form ─ batch ─ census ─ merged forms ─ ranking ─ table
//
// Each thread makes forms of its lines, and counts those in a batch. The batches are added to the census in the
// order of the output. The census is the partial result: that of a later part of the input can be added to
// it in the same way. Only at the end are forms compared, in an order that depends on nothing but their bytes.
package templates

import (
	"time"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
)

const redrawInterval = 250 * time.Millisecond

// Report is the templates of the entries' messages, or of the format's fields. The most frequent come first.
type Report struct {
	Rows     int64         // zero for all
	NewSince time.Time     // unless it is zero, a template with an entry before it is left out
	Screen   *table.Screen // nil unless the output is a terminal

	// Each, if set, gets the templates in place of the table.
	Each func(*Template)
}

// A Template is a row of the report. It is valid until the next.
type Template struct {
	Text  []byte
	Count int64
	First Example
}

// Needs implements [output.Report].
func (r Report) Needs(opts *output.Options) output.Needs {
	needs := output.Needs{Detail: output.SelectedParts, Rows: true, Times: !r.NewSince.IsZero(), Fields: opts.Format.Fields}
	needs.Claim = conflict.Claim{
		Option: "templates",
		Needs:  conflict.OnlyReport | conflict.NoContext | conflict.WholeInputs,
		Denies: conflict.OnlyReport | conflict.LineText,
	}
	if needs.Fields == nil {
		needs.Fields = []string{"@message"}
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
	return &collector{LivePrinter: printer, report: r, format: &opts.Format, threads: opts.Threads, census: newCensus()}
}

type collector struct {
	table.LivePrinter
	report  Report
	format  *output.Format
	threads int
	census  *census
}

func (c *collector) NewSink(w *output.Writer, opts *output.Options) output.Sink {
	return newSink(w, opts, c.census, c.report.NewSince)
}

func (c *collector) Update() error {
	return c.Refresh(c.census.entries, func() error { return c.show(c.Redraw, 1) })
}

// Finish has the memory for a second thread, as no output waits any longer.
func (c *collector) Finish(output.Tally) error {
	return c.show(c.Print, min(max(c.threads, 1), budget.Threads))
}

func (c *collector) Close() { c.census.close() }

func (c *collector) show(put func(*table.Table) error, threads int) error {
	r, err := newRanking(c.census, c.report.Rows, threads)
	if err != nil {
		return err
	}
	defer r.close()
	if c.report.Each == nil {
		return put(newTable(r, c.exampleColumns()))
	}
	return r.each(func(t *Template) error {
		c.report.Each(t)
		return nil
	})
}
