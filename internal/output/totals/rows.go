package totals

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// errEnough ends a walk through more rows than are wanted.
var errEnough = errors.New("no more rows are wanted")

func (r *ranking) table() *table.Table {
	return &table.Table{Columns: inPrintedOrder(r.shape, r.columns()), Rows: r.rows, Headless: r.shape.headless, ShowsEnd: r.steps != nil}
}

func (r *ranking) columns() (columns []table.Column) {
	s := r.shape
	if r.steps != nil {
		columns = append(columns, table.Column{Name: "time", Layout: r.steps.layout()})
	}
	if s.matches {
		columns = append(columns, table.Column{Name: "match", Verbatim: true})
	}
	for _, path := range s.by {
		columns = append(columns, table.Column{Name: path, Verbatim: true}) // a label is escaped already
	}
	for i, term := range s.plan.Terms {
		columns = append(columns, table.Column{Name: term.Text, Numbers: true, Bar: i == 0 && !s.isOneGroup()})
	}
	return columns
}

// inPrintedOrder moves the last of a row's parts to the front, if that is where a pipe gets the count.
func inPrintedOrder[T any](s *shape, row []T) []T {
	if s.countFirst && s.Screen == nil && !s.decodes() {
		count := row[len(row)-1]
		copy(row[1:], row)
		row[0] = count
	}
	return row
}

func (r *ranking) rows(yield func(table.Row) error) error {
	m := newRowMaker(r, yield)
	given := int64(0)
	err := r.sorter.Each(func(record spool.Record) error {
		if given == r.limit && given > 0 {
			return errEnough
		}
		given++
		return m.give(record)
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// A rowMaker makes the rows of a ranking's records.
type rowMaker struct {
	shape *shape
	steps *steps
	yield func(table.Row) error

	terms   []calc.Column
	results []calc.Result
	cells   []table.Cell
	decoded []byte
	end     time.Time // of the step of the last row
}

func newRowMaker(r *ranking, yield func(table.Row) error) *rowMaker {
	terms := r.shape.plan.Terms
	m := &rowMaker{shape: r.shape, steps: r.steps, yield: yield, results: make([]calc.Result, len(terms))}
	for i := range terms {
		m.terms = append(m.terms, terms[i].NewColumn(r.shape.zone))
	}
	return m
}

func (m *rowMaker) give(r spool.Record) error {
	var start time.Time
	if m.steps != nil {
		start = time.Unix(stepAt(r.Key), 0)
		if err := m.giveEmptySteps(start); err != nil {
			return err
		}
	}
	marks, rest := marks(r.Value[:m.shape.marksSize()]), r.Value[m.shape.marksSize():]
	for i := range m.results {
		rest = m.results[i].Decode(rest)
	}
	return m.giveRow(start, rest, marks)
}

func (m *rowMaker) giveRow(start time.Time, label []byte, marks marks) error {
	m.cells = m.cells[:0]
	if m.steps != nil {
		m.cells = append(m.cells, table.Cell{Kind: table.Instant, Time: start.In(m.steps.zone)})
	}
	m.appendLabel(label, marks)
	for i := range m.terms {
		m.cells = append(m.cells, m.terms[i].Cell(&m.results[i]))
	}
	return m.yield(table.Row{Cells: inPrintedOrder(m.shape, m.cells)})
}

func (m *rowMaker) appendLabel(label []byte, marks marks) {
	if m.shape.matches {
		m.cells = append(m.cells, table.TextCell(label))
	}
	m.decoded = m.decoded[:0]
	for i := range m.shape.by {
		var value []byte
		value, label, _ = bytes.Cut(label, []byte{'\t'})
		cell := table.TextCell(value)
		switch start := len(m.decoded); {
		case m.shape.decodes():
			m.decoded = output.AppendUnescaped(m.decoded, value)
			cell = table.Cell{Kind: marks.kind(i), Text: m.decoded[start:]}
		case len(value) == 0:
			cell.Kind = table.Missing
		}
		m.cells = append(m.cells, cell)
	}
}

// giveEmptySteps is for those before a step. Only a screen shows them, and only if a step has one row.
func (m *rowMaker) giveEmptySteps(before time.Time) error {
	if m.shape.Screen == nil || m.shape.by != nil {
		return nil
	}
	from := m.end
	_, m.end = m.steps.bounds(before)
	if from.IsZero() || !from.Before(before) {
		return nil
	}
	_, height := m.shape.Screen.Size()
	step := int64(m.steps.length / time.Second) // a duration could not hold the time since the year 1
	if gap := (before.Unix() - from.Unix() + step/2) / step; gap > int64(height) {
		return m.yield(table.Row{Note: fmt.Sprintf("  ... %d empty steps", gap)})
	}
	empty := newGroup(m.shape)
	for i := range m.results {
		m.results[i] = empty.result(i)
	}
	for ; from.Before(before); _, from = m.steps.bounds(from) {
		if err := m.giveRow(from, nil, nil); err != nil {
			return err
		}
	}
	return nil
}
