package table

import "slices"

// parts returns the table as several narrower ones if its numbers do not fit the screen side by side, and otherwise nil.
// Each has all the columns that name a row, and as many numbers as fit beside those.
func (l *layout) parts() []*Table {
	if !l.overflows {
		return nil
	}
	var names, numbers []int
	room := l.room + len(gap)
	for i, column := range l.table.Columns {
		if column.Numbers {
			numbers = append(numbers, i)
		} else {
			names = append(names, i)
			room -= max(l.places[i].least, min(l.places[i].whole, l.room/3)) + len(gap)
		}
	}
	var parts []*Table
	for len(numbers) > 0 {
		n := l.fitting(numbers, room)
		parts = append(parts, l.table.only(slices.Sorted(slices.Values(slices.Concat(names, numbers[:n])))))
		numbers = numbers[n:]
	}
	return parts
}

// fitting returns how many of some columns fit whole, from the first on. That is at least one.
func (l *layout) fitting(columns []int, room int) int {
	for n, i := range columns {
		room -= l.places[i].whole + len(gap)
		if room < 0 {
			return max(n, 1)
		}
	}
	return len(columns)
}

// only returns a view of some columns.
func (t *Table) only(columns []int) *Table {
	view := *t
	view.Columns = appendPicked(nil, t.Columns, columns)
	view.Rows = func(yield func(Row) error) error {
		var cells []Cell
		return t.Rows(func(r Row) error {
			if len(r.Cells) > 0 {
				cells = appendPicked(cells[:0], r.Cells, columns)
				r.Cells = cells
			}
			return yield(r)
		})
	}
	return &view
}

func appendPicked[T any](picked, all []T, indexes []int) []T {
	for _, i := range indexes {
		picked = append(picked, all[i])
	}
	return picked
}
