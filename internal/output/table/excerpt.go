package table

import (
	"bytes"
	"errors"
	"slices"
)

var errScreenFull = errors.New("no more rows fit the screen")

// excerpt returns a table in memory, with the n rows that matter most.
func (t *Table) excerpt(n int) (*Table, error) {
	var kept []Row
	err := t.Rows(func(r Row) error {
		switch {
		case len(kept) < n:
			kept = append(kept, r.clone())
		case t.ShowsEnd:
			kept = append(kept[1:], r.clone())
		default:
			return errScreenFull
		}
		return nil
	})
	if err != nil && !errors.Is(err, errScreenFull) {
		return nil, err
	}
	excerpt := *t
	excerpt.Rows = func(yield func(Row) error) error {
		for _, r := range kept {
			if err := yield(r); err != nil {
				return err
			}
		}
		return nil
	}
	return &excerpt, nil
}

// clone copies as much of a row as a terminal is shown.
func (r Row) clone() Row {
	r.Cells = slices.Clone(r.Cells)
	for i, cell := range r.Cells {
		r.Cells[i].Text = bytes.Clone(cell.Text[:min(len(cell.Text), maxShown+1)])
	}
	return r
}
