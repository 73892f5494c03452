package search

import "github.com/sgrep/sgrep/search/internal/strset"

// A stringFinder finds the occurrences within bounds in one piece of memory.
// See [strset.Set.Find].
type stringFinder interface {
	Find(text strset.Text, from int, bounds *strset.Bounds, longest bool) (start, end int)
}

func (p *stringPlan) newFinder(exact exactFinder) stringFinder {
	switch {
	case p.hashed != nil:
		return p.hashed
	case p.set != nil:
		return p.set
	}
	return newBoundedFinder(exact, p.longest)
}

func describeFinder(finder stringFinder) Engine {
	if bounded, ok := finder.(*boundedFinder); ok {
		return bounded.exact.describe()
	}
	if hashed, ok := finder.(*strset.Hashed); ok {
		d := Engine{Name: hashTableName, Reason: "the strings are many, and all start alike", Cost: "O(nm), where the text is full of their starts"}
		d.Filter, d.Skip = hashed.Describe()
		return d
	}
	d := Engine{
		Name:   "Aho-Corasick",
		Reason: "one pass finds every string of a set, in every spelling",
		Cost:   "O(n), however many strings there are",
	}
	d.Filter, d.Skip = finder.(*strset.Set).Describe()
	if d.Skip == "" {
		d.Reason += "; no vector scan would pay for these"
	}
	return d
}

// A boundedFinder makes an exactFinder a stringFinder.
type boundedFinder struct {
	exact  exactFinder
	length int
	check  func(offset int) bool // f.outOfBounds

	// The arguments and the result of the current call to Find.
	text        strset.Text
	bounds      *strset.Bounds
	from, found int
}

func newBoundedFinder(exact exactFinder, length int) *boundedFinder {
	f := &boundedFinder{exact: exact, length: length}
	f.check = f.outOfBounds
	return f
}

func (f *boundedFinder) Find(text strset.Text, from int, bounds *strset.Bounds, _ bool) (start, end int) {
	f.text = text
	f.bounds = bounds
	f.from = from
	f.found = -1
	f.exact.search(text.Bytes[from:], f.check)
	if f.found < 0 {
		return -1, -1
	}
	return f.found, f.found + f.length
}

func (f *boundedFinder) outOfBounds(offset int) bool {
	start := f.from + offset
	if f.bounds.Unlimited() || f.bounds.CanStart(f.text, start) && f.bounds.CanEnd(f.text, start+f.length) {
		f.found = start
	}
	return f.found < 0
}
