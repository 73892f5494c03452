package sgrep

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/output/totals"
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
	each := func(values []string, count int64) { top = append(top, Frequency{Values: values, Count: count}) }
	_, err = s.run(ctx, s.configFor(inputs, totals.Top{Rows: int64(n), Each: each}), io.Discard)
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
	each := func(start time.Time, count int64) { steps = append(steps, Step{Start: start, Count: count}) }
	_, err = s.run(ctx, s.configFor(inputs, totals.Histogram{Step: length, Zone: cmp.Or(zone, time.Local), Each: each}), io.Discard)
	return steps, err
}
