// Package entries holds the entries of a directory in little more memory than their names take,
// and puts them in the byte order of those names.
package entries

import (
	"encoding/binary"
	"io/fs"
	"iter"
	"unsafe"
)

// A List is entries end to end. Each is a header and a name.
type List []byte

// An Entry is one part of a list.
type Entry []byte

// A Verdict says whether an entry is wanted.
type Verdict uint32

// The verdicts.
const (
	Undecided Verdict = iota << 16
	Kept
	Dropped
)

// A header is a number that has the length of the name, the verdict, and the type bits in their usual places.
const (
	headerSize  = 4
	lengthBits  = 1<<16 - 1
	verdictBits = Kept | Dropped
)

// Append adds an undecided entry. No system has names of 64 KiB, which would not fit.
func (l List) Append(name []byte, kind fs.FileMode) List {
	return append(binary.LittleEndian.AppendUint32(l, uint32(kind)|uint32(len(name))), name...)
}

// Cut returns the first entry, and the others. The list must not be empty.
func (l List) Cut() (Entry, List) {
	size := headerSize + int(binary.LittleEndian.Uint16(l))
	return Entry(l[:size]), l[size:]
}

// Chunks yields the list in parts of at least so many bytes, but for the last.
func (l List) Chunks(size int) iter.Seq[List] {
	return func(yield func(List) bool) {
		for start, rest := l, l; len(rest) > 0; {
			_, rest = rest.Cut()
			if chunk := start.Before(rest); len(chunk) >= size || len(rest) == 0 {
				if !yield(chunk) {
					return
				}
				start = rest
			}
		}
	}
}

// Before returns the start of the list, up to the given end of it.
func (l List) Before(rest List) List { return l[:len(l)-len(rest)] }

// All yields each entry.
func (l List) All(yield func(Entry) bool) {
	for len(l) > 0 {
		var e Entry
		e, l = l.Cut()
		if !yield(e) {
			return
		}
	}
}

func (l List) has(name string) bool {
	for e := range l.All {
		if e.Name() == name {
			return true
		}
	}
	return false
}

// Name returns the name. It shares the memory of the list, and changes if that is used again.
func (e Entry) Name() string {
	name := e[headerSize:]
	return unsafe.String(unsafe.SliceData(name), len(name))
}

// Type returns the type bits.
func (e Entry) Type() fs.FileMode { return fs.FileMode(e.header()).Type() }

// Verdict tells whether the entry is wanted.
func (e Entry) Verdict() Verdict { return Verdict(e.header()) & verdictBits }

// Decide sets the type and the verdict.
func (e Entry) Decide(kind fs.FileMode, verdict Verdict) {
	binary.LittleEndian.PutUint32(e, uint32(kind)|uint32(verdict)|e.header()&lengthBits)
}

func (e Entry) header() uint32 { return binary.LittleEndian.Uint32(e) }
