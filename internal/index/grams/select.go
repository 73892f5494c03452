package grams

import "slices"

// Columns is a set of the filters of a group.
type Columns []uint64

// Has reports whether the filter with an index is in the set.
func (c Columns) Has(i int) bool { return c[i/64]>>(i%64)&1 != 0 }

func (c Columns) isEmpty() bool {
	return !slices.ContainsFunc(c, func(word uint64) bool { return word != 0 })
}

// Rows returns so many bytes of the rows of a group, from an offset on. They are valid until the next call.
type Rows func(offset, size int) ([]byte, error)

// Select returns the filters of a group that meet the query. It reads no more rows once the answer is known.
func (q Query) Select(g Group, rows Rows) (Columns, error) {
	s := selection{Group: g, rows: rows}
	columns := make(Columns, (g.Width+63)/64)
	for i := range columns {
		columns[i] = 1<<min(g.Width-64*i, 64) - 1
	}
	s.narrow(columns, &q)
	return columns, s.err
}

// A selection applies a query to one group.
type selection struct {
	Group
	rows Rows
	err  error
}

// narrow takes out the columns that do not meet a query.
func (s *selection) narrow(columns Columns, q *Query) {
	if q.anyOne {
		s.narrowToAny(columns, q.parts)
		return
	}
	for _, h := range q.hashes {
		if columns.isEmpty() || s.err != nil {
			return
		}
		s.narrowToRow(columns, int(h)%(8*s.Size))
	}
	for i := range q.parts {
		s.narrow(columns, &q.parts[i])
	}
}

func (s *selection) narrowToAny(columns Columns, parts []Query) {
	unmet, trial := slices.Clone(columns), slices.Clone(columns)
	for i := 0; i < len(parts) && !unmet.isEmpty(); i++ {
		copy(trial, unmet)
		s.narrow(trial, &parts[i])
		unmet.remove(trial)
	}
	columns.remove(unmet)
}

func (c Columns) remove(others Columns) {
	for i, word := range others {
		c[i] &^= word
	}
}

func (s *selection) narrowToRow(columns Columns, row int) {
	start := row * s.Width
	first, end := start/64, (start+s.Width+63)/64 // words
	var data []byte
	data, s.err = s.rows(8*first, 8*(end-first))
	for i := 0; i < len(columns) && s.err == nil; i++ {
		columns[i] &= bitsAt(data, start%64+64*i, min(s.Width-64*i, 64))
	}
}
