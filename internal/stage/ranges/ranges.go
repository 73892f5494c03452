// Package ranges tells which parts of a file need reading, and what a search must know to start at each.
package ranges

// A Range is a stretch of a file, from the start of one unit to that of another.
type Range struct {
	From, To int64

	// Behind is the offset from which the text before it still matters: a NUL there makes the range binary.
	Behind int64
}

// A Finder knows of some parts of a file that a search can do without.
type Finder interface {
	// Find returns the others, in order.
	Find(f *File) []Range
}

// Find returns the ranges that all finders want.
func (f *File) Find(finders []Finder) ([]Range, error) {
	ranges := []Range{{To: f.content.Size()}}
	for _, finder := range finders {
		ranges = intersect(ranges, finder.Find(f))
	}
	if f.worker.Log.Header().IsTable() {
		ranges = f.keepRowsWhole(ranges)
	}
	return ranges, f.err
}

// intersect leaves out what is empty, and joins ranges that meet.
func intersect(a, b []Range) (both []Range) {
	for len(a) > 0 && len(b) > 0 {
		r := Range{From: max(a[0].From, b[0].From), To: min(a[0].To, b[0].To), Behind: max(a[0].Behind, b[0].Behind)}
		switch last := len(both) - 1; {
		case r.From >= r.To:
		case last >= 0 && both[last].To >= r.From:
			both[last].To = r.To
		default:
			both = append(both, r)
		}
		if a[0].To <= b[0].To {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return both
}

// Parts are stretches that are given by their offsets, in order, as those of a shard or of a file's end are.
// Each edge moves on to the start of a unit, and a To of zero is the end.
type Parts []Range

// Find implements [Finder].
func (parts Parts) Find(f *File) (ranges []Range) {
	for _, part := range parts {
		r := Range{From: f.edge(part.From), To: f.content.Size(), Behind: part.Behind}
		if part.To > 0 {
			r.To = f.edge(part.To)
		}
		if part.Behind >= part.From {
			r.Behind = r.From
		}
		ranges = append(ranges, r)
	}
	return ranges
}
