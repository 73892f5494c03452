package spool

// An Overflow keeps the records that a table in memory has had no room for, and sorts them together with the table's own.
type Overflow struct {
	Memory int // of its sorter

	earlier *Sorter // nil until the first spill
}

// A Table is records in memory, in any order.
type Table interface {
	CopyTo(*Sorter) error
	Clear()
}

// Spill takes the records of a table, which is then empty.
func (o *Overflow) Spill(t Table) error {
	if o.earlier == nil {
		o.earlier = NewSorter(o.Memory)
	}
	defer t.Clear()
	return t.CopyTo(o.earlier)
}

// Sort calls f with a sorter that has all records: those of the table, and those that have been spilled.
func (o *Overflow) Sort(t Table, f func(*Sorter) error) error {
	if o.earlier != nil {
		if err := o.Spill(t); err != nil {
			return err
		}
		return f(o.earlier)
	}
	sorter := NewSorter(o.Memory)
	defer sorter.Close()
	if err := t.CopyTo(sorter); err != nil {
		return err
	}
	return f(sorter)
}

// Close lets go of the records.
func (o *Overflow) Close() {
	if o.earlier != nil {
		o.earlier.Close()
	}
}
