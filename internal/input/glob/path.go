package glob

import "slices"

// A Path is the names of some directories, each in the one before. It never changes, and shares its
// memory with the path that it was made from, so that those of a deep tree stay small.
type Path struct {
	last   *pathPart
	length int
}

type pathPart struct {
	before *pathPart
	name   string
}

// PathOf returns the path with the given names.
func PathOf(names []string) (p Path) {
	for _, name := range names {
		p = p.Join(name)
	}
	return p
}

// Join returns the path with one more name at its end.
func (p Path) Join(name string) Path {
	return Path{last: &pathPart{before: p.last, name: name}, length: p.length + 1}
}

// Len returns the number of names.
func (p Path) Len() int { return p.length }

// From returns the path without its first n names.
func (p Path) From(n int) Path { return Path{last: p.last, length: p.length - n} }

// Names returns the names, in order.
func (p Path) Names() []string {
	names := make([]string, p.length)
	for i := range slices.Backward(names) {
		names[i] = p.last.name
		p = p.parent()
	}
	return names
}

func (p Path) parent() Path { return Path{last: p.last.before, length: p.length - 1} }
