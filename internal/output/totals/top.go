package totals

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// Top is the report of the most frequent matches, or values of the format's fields.
type Top struct {
	Rows   int64
	Screen *Screen // nil for a table

	// Each, if set, gets the rows in place of the table: the match, or a value for each field.
	Each func(values []string, count int64)
}

// Needs implements [output.Report].
func (t Top) Needs(opts *output.Options) output.Needs {
	needs := commonNeeds("top", t.Screen)
	needs.Fields = opts.Format.Fields
	if needs.Fields == nil {
		needs.Needs |= conflict.Matches | conflict.MatchesWithinLines
	}
	return needs
}

// Start implements [output.Report].
func (t Top) Start(opts *output.Options, console output.Console) output.Collector {
	return newCollector(t, chart{Console: console, screen: t.Screen}, opts)
}

func (Top) newKeyer(f *output.Format) keyer {
	if f.Fields == nil {
		return newMatchKeyer(f)
	}
	return &fieldsKeyer{joiner: output.FieldJoiner{Terminator: f.Terminator}}
}

func (t Top) writeTable(c *counts, w io.Writer, f *output.Format) error {
	var line []byte
	return t.rank(c, func(r row) (err error) {
		switch {
		case t.Each == nil:
			line = append(strconv.AppendInt(line[:0], r.count, 10), '\t')
			line = append(line, r.label...)
			_, err = w.Write(append(line, f.Terminator))
		case f.Fields == nil:
			t.Each([]string{string(r.label)}, r.count)
		default:
			t.Each(output.SplitFields(string(r.label)), r.count)
		}
		return err
	})
}

func (t Top) chartRows(c *counts, _ int) (rows, error) {
	return func(yield func(row) error) error { return t.rank(c, yield) }, nil
}

// errEnough ends a walk through more rows than are wanted.
var errEnough = errors.New("no more rows are wanted")

// rank yields the most frequent values: by falling count, and then by their bytes.
func (t Top) rank(c *counts, yield func(row) error) error {
	ranked := spool.NewSorter(budget.Ranks)
	defer ranked.Close()
	var (
		key   [8]byte
		tally = make(map[int64]int64) // how many values have each count
	)
	err := c.each(func(value []byte, count int64) error {
		if tally[count] == t.Rows { // so many of one count are all that can be wanted
			return nil
		}
		tally[count]++
		binary.BigEndian.PutUint64(key[:], uint64(math.MaxInt64-count))
		return ranked.Add(key[:], value)
	})
	if err != nil {
		return err
	}
	left := t.Rows
	err = ranked.Each(func(r spool.Record) error {
		if left == 0 {
			return errEnough
		}
		left--
		return yield(row{label: r.Value, count: math.MaxInt64 - int64(binary.BigEndian.Uint64(r.Key))})
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}
