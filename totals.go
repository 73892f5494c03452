package sgrep

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math/big"
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/output/table"
	"github.com/sgrep/sgrep/internal/output/totals"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A Frequency is how often something came up.
type Frequency struct {
	// Values is a match, or a value for each of [Options.Fields]. That of a missing field is empty.
	Values []string
	Count  int64
}

// Top returns the n most frequent matches in the inputs, or with [Options.Fields], the most
// frequent values of those. They are in the order of the command's --top: by falling count, and
// then by their bytes. The counts are exact, however many values there are.
//
// The error is as for [Searcher.Print]. With one, the counts are of what could be read.
func (s *Searcher) Top(ctx context.Context, n int, inputs ...Input) (top []Frequency, err error) {
	if n < 1 {
		return nil, fmt.Errorf("sgrep: Top takes a number from 1 on, and not %d", n)
	}
	each := func(row []table.Cell) {
		last := len(row) - 1
		top = append(top, Frequency{Values: valuesOf(row[:last]), Count: int64(row[last].Amount)})
	}
	_, err = s.run(ctx, s.configFor(inputs, totals.Top{Common: totals.Common{Rows: int64(n), Each: each}}), io.Discard)
	return top, err
}

// A Step is a stretch of time, and the number of selected lines or records in it.
type Step struct {
	Start time.Time
	Count int64
}

// Histogram returns the steps of time that have a selected line, in order. Their length is whole
// seconds. Those that make up days go by the clock of the zone, so a day starts at midnight there,
// and a week on Monday. A nil zone is the local one.
//
// The error is as for [Searcher.Print]. With one, the counts are of what could be read.
func (s *Searcher) Histogram(ctx context.Context, length time.Duration, zone *time.Location, inputs ...Input) (steps []Step, err error) {
	if length <= 0 || length%time.Second != 0 {
		return nil, fmt.Errorf("sgrep: Histogram takes steps of whole seconds, and not %v", length)
	}
	report := totals.Groups{Histogram: true, Step: length, Zone: zone}
	report.Each = func(row []table.Cell) { steps = append(steps, Step{Start: row[0].Time, Count: int64(row[1].Amount)}) }
	_, err = s.run(ctx, s.configFor(inputs, report), io.Discard)
	return steps, err
}

// A Grouping says how [Searcher.Groups] divides the selected lines or records, and what it works out for each group.
type Grouping struct {
	// By has the paths of the fields whose values the entries of a group share.
	By []string

	// Calc is written as for the command's --calc, as in "count,p99(ms)". Empty means "count".
	Calc string

	// Step, if positive, also divides them by time. It and Zone are as for [Searcher.Histogram].
	Step time.Duration
	Zone *time.Location

	// Top, if positive, keeps only so many of the first groups.
	Top int

	// NewSince, unless it is zero, keeps only the values of By that no entry before it has.
	NewSince time.Time
}

// A Group is the entries that share some values, and perhaps a step of time.
type Group struct {
	Start  time.Time // of the step, or zero
	Values []string  // one for each of [Grouping.By]. That of a missing field is empty.

	// Numbers has one for each term of [Grouping.Calc], which is nil if the group has no value for it. A
	// time is in seconds since 1970. The units of the others are those that the command prints to a pipe.
	Numbers []*big.Rat
}

// Groups returns the rows of the command's --group-by and --calc: in order of time, then of the
// first number, falling, and then of the bytes of the values. It cannot go with [Options.Fields].
//
// The error is as for [Searcher.Print]. With one, the numbers are of what could be read.
func (s *Searcher) Groups(ctx context.Context, g Grouping, inputs ...Input) (groups []Group, err error) {
	report, err := g.report(&s.config)
	if err != nil {
		return nil, fmt.Errorf("sgrep: Groups: %w", err)
	}
	report.Each = func(row []table.Cell) { groups = append(groups, g.groupOf(row)) }
	_, err = s.run(ctx, s.configFor(inputs, report), io.Discard)
	return groups, err
}

func (g *Grouping) report(config *pipeline.Config) (r totals.Groups, err error) {
	if g.Step < 0 || g.Step%time.Second != 0 {
		return r, fmt.Errorf("a step is whole seconds, and not %v", g.Step)
	}
	r = totals.Groups{Histogram: g.Step > 0, Step: g.Step, Zone: g.Zone, LogZone: time.Local}
	r.Common = totals.Common{Rows: int64(max(g.Top, 0)), NewSince: g.NewSince}
	if len(g.By) > 0 {
		r.By = g.By
	}
	if q := config.Select.Query; q != nil {
		r.LogZone = cmp.Or(q.Zone, time.Local)
		r.Records = q.Records
	}
	r.Terms, err = calc.Parse(cmp.Or(g.Calc, "count"))
	if err == nil {
		r.Terms, err = calc.Compile(r.Terms, config.PatternOptions())
	}
	return r, cmp.Or(err, r.Check())
}

func (g *Grouping) groupOf(row []table.Cell) (group Group) {
	if g.Step > 0 {
		group.Start = row[0].Time
		row = row[1:]
	}
	group.Values = valuesOf(row[:len(g.By)])
	for _, cell := range row[len(g.By):] {
		group.Numbers = append(group.Numbers, numberOf(&cell))
	}
	return group
}

func numberOf(cell *table.Cell) *big.Rat {
	if cell.Kind == table.Instant {
		fraction := big.NewRat(int64(cell.Time.Nanosecond()), int64(time.Second))
		return fraction.Add(fraction, big.NewRat(cell.Time.Unix(), 1))
	}
	n, _ := new(big.Rat).SetString(string(cell.Text)) // nil for a missing one
	return n
}

func valuesOf(cells []table.Cell) (texts []string) {
	for _, cell := range cells {
		texts = append(texts, string(cell.Text))
	}
	return texts
}
