package entries

import (
	"io/fs"
	"slices"
)

// runSize is about the most bytes of entries that are sorted at once. A larger directory has several runs.
const runSize = 256 << 10

// Unsorted collects the entries of one directory after another.
type Unsorted struct {
	full []List
	last List // whose memory is used again for the next directory
	size int
}

// Add adds an entry. Its name has no NUL.
func (u *Unsorted) Add(name []byte, kind fs.FileMode) {
	if len(u.last) >= runSize {
		u.full = append(u.full, slices.Clone(u.last))
		u.last = u.last[:0]
	}
	u.last = u.last.Append(name, kind)
	u.size += headerSize + len(name)
}

// Size returns the number of bytes that the entries take.
func (u *Unsorted) Size() int { return u.size }

// Runs returns the entries in parts that a [Sorter] takes. The last is valid only until Reset.
func (u *Unsorted) Runs() (full []List, last List) { return u.full, u.last }

// Has reports whether an entry has the given name.
func (u *Unsorted) Has(name string) bool {
	return u.last.has(name) || slices.ContainsFunc(u.full, func(run List) bool { return run.has(name) })
}

// Reset forgets all entries.
func (u *Unsorted) Reset() { *u = Unsorted{last: u.last[:0]} }
