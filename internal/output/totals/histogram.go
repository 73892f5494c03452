package totals

import (
	"cmp"
	"io"
	"strconv"
	"time"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// Histogram is the report of the number of selected lines or records in each step of time.
type Histogram struct {
	// Step is whole seconds. If it is zero, a table has hours, and a chart picks a step that fits.
	Step   time.Duration
	Zone   *time.Location
	Screen *Screen // nil for a table

	// Each, if set, gets the rows in place of the table.
	Each func(start time.Time, count int64)
}

// Needs implements [output.Report].
func (h Histogram) Needs(*output.Options) output.Needs {
	needs := commonNeeds("histogram", h.Screen)
	needs.Times = true
	needs.Denies |= conflict.PartsOfLines
	return needs
}

// Start implements [output.Report].
func (h Histogram) Start(opts *output.Options, console output.Console) output.Collector {
	if h.Screen == nil {
		h.Step = cmp.Or(h.Step, time.Hour)
	}
	return newCollector(h, chart{Console: console, screen: h.Screen, showsEnd: true}, opts)
}

func (h Histogram) newKeyer(*output.Format) keyer { return &stepKeyer{steps: steps{h.Step, h.Zone}} }

func (h Histogram) writeTable(c *counts, w io.Writer, f *output.Format) error {
	var line []byte
	write := func(r row) error {
		if h.Each != nil {
			h.Each(r.start, r.count)
			return nil
		}
		line = append(line[:0], r.label...)
		line = strconv.AppendInt(append(line, '\t'), r.count, 10)
		_, err := w.Write(append(line, f.Terminator))
		return err
	}
	return (&stepRows{steps: steps{h.Step, h.Zone}, layout: time.RFC3339, maxGap: -1, yield: write}).of(c)
}

func (h Histogram) chartRows(c *counts, height int) (rows, error) {
	if h.Step == 0 {
		span, err := timeSpan(c)
		if err != nil {
			return nil, err
		}
		h.Step = pickStep(span, max(height-2, 8))
	}
	layout := time.DateTime
	switch {
	case h.Step%day == 0:
		layout = time.DateOnly
	case h.Step%time.Minute == 0:
		layout = "2006-01-02 15:04"
	}
	return func(yield func(row) error) error {
		return (&stepRows{steps: steps{h.Step, h.Zone}, layout: layout, maxGap: int64(height), yield: yield}).of(c)
	}, nil
}

// timeSpan returns the time from the first step that was counted to the last.
func timeSpan(c *counts) (time.Duration, error) {
	var first, last time.Time
	err := c.each(func(key []byte, _ int64) error {
		last = spool.TimeOf(key)
		if first.IsZero() {
			first = last
		}
		return nil
	})
	return last.Sub(first), err
}

// A stepRows adds up counts by the steps of a histogram, which may be longer than those counted.
type stepRows struct {
	steps
	layout string
	maxGap int64 // the most empty steps in a row that get a row each, or -1 for no rows for any
	yield  func(row) error

	start, end time.Time
	count      int64
	label      []byte
}

func (s *stepRows) of(c *counts) error {
	if err := c.each(s.add); err != nil || s.count == 0 {
		return err
	}
	return s.give(s.start, s.count)
}

func (s *stepRows) add(key []byte, count int64) error {
	t := spool.TimeOf(key)
	if s.count > 0 && t.Before(s.end) {
		s.count += count
		return nil
	}
	start, end := s.bounds(t)
	if s.count > 0 {
		if err := s.give(s.start, s.count); err != nil {
			return err
		}
		if err := s.giveGap(s.end, start); err != nil {
			return err
		}
	}
	s.start = start
	s.end = end
	s.count = count
	return nil
}

func (s *stepRows) giveGap(from, to time.Time) error {
	if s.maxGap < 0 {
		return nil
	}
	if gap := int64((to.Sub(from) + s.length/2) / s.length); gap > s.maxGap {
		return s.yield(row{gap: gap})
	}
	for ; from.Before(to); _, from = s.bounds(from) {
		if err := s.give(from, 0); err != nil {
			return err
		}
	}
	return nil
}

func (s *stepRows) give(start time.Time, count int64) error {
	start = start.In(s.zone)
	s.label = start.AppendFormat(s.label[:0], s.layout)
	return s.yield(row{label: s.label, count: count, start: start})
}
