// Package largest has the report that prints the entries with the largest values of a field.
//
//	line ─ branch ─ batch ─ ranking ─ console
//
// A filter lets the entries pass that have a number. Each thread prints those that may be among the largest into
// a batch. The batches go to the ranking in the order of the output, which therefore decides ties.
package largest

import (
	"cmp"
	"fmt"
	"io"
	"math/bits"
	"sync/atomic"
	"time"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

const (
	defaultRows    = 10
	redrawInterval = 250 * time.Millisecond
)

// Report is the entries with the largest values of a field, the largest first. They are printed as by [output.Lines].
type Report struct {
	Field  string
	Rows   int64         // zero for ten
	Screen *table.Screen // if set, the entries so far are shown on it meanwhile

	// Palette has the colours that a shard prints the entries in, for a combination that wants them. The zero one stands for the usual.
	Palette output.Palette

	// NewPrinter, if set, is used in place of [output.NewLonePrinter].
	NewPrinter func(w io.Writer, opts *output.Options, in *input.Input) Printer
}

// A Printer writes the lines of one input. It reports whether it has withheld some of one.
type Printer interface {
	Print(*delivery.Line) (withheld bool, err error)
}

// Needs implements [output.Report]. The field is the last that it wants.
func (r Report) Needs(opts *output.Options) output.Needs {
	needs := output.Lines{}.Needs(opts)
	needs.Fields = append(needs.Fields[:len(needs.Fields):len(needs.Fields)], r.Field)
	needs.Filter = r.filter
	needs.Claim = conflict.Claim{
		Option: "largest",
		Needs:  conflict.PrintedLines | conflict.InputsApart | conflict.AllMatches | conflict.NoContext | conflict.WholeInputs,
		Denies: conflict.OnlyReport,
	}
	if opts.Format.Syntax == output.Text { // JSON would deny it
		needs.Needs |= conflict.OnlyReport
	}
	if r.Screen != nil {
		needs.Update = redrawInterval
	}
	return needs
}

// Start implements [output.Report].
func (r Report) Start(opts *output.Options, console output.Console) output.Collector {
	if r.NewPrinter == nil {
		r.NewPrinter = func(w io.Writer, opts *output.Options, in *input.Input) Printer {
			return output.NewLonePrinter(w, opts, in)
		}
	}
	return r.newCollector(opts, console)
}

func (r Report) newCollector(opts *output.Options, console output.Console) *collector {
	return &collector{
		Printer: table.NewPrinter(console, r.Screen, &opts.Format),
		report:  r,
		reader:  quantity.NewReader(r.Field),
		ranking: newRanking(cmp.Or(r.Rows, defaultRows)),
	}
}

type collector struct {
	*table.Printer
	report  Report
	reader  quantity.Reader
	ranking *ranking
	kinds   atomic.Uint32 // of all values
}

func (c *collector) NewSink(w *output.Writer, opts *output.Options) output.Sink {
	return newSink(w, opts, c)
}

// noteKind may be called on any thread.
func (c *collector) noteKind(kind quantity.Kind) {
	if c.kinds.Load()&uint32(kind) != uint32(kind) {
		c.kinds.Or(uint32(kind))
	}
}

func (c *collector) Update() error { return c.Redraw(c.preview()) }

func (c *collector) Finish(output.Tally) error {
	if c.report.Screen != nil {
		c.Erase()
	}
	if bits.OnesCount32(c.kinds.Load()) > 1 {
		const text = "the field %q has values of several kinds, such as plain numbers and durations; they were compared as seconds and bytes"
		c.Report(output.Message{Err: fmt.Errorf(text, c.report.Field)})
	}
	return c.ranking.each(func(_, text []byte) error {
		_, err := c.Write(text)
		return err
	})
}

func (c *collector) Close() { c.ranking.close() }
