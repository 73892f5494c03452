package fields

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

const (
	// maxElements is how many values in arrays a set keeps of one line.
	maxElements = 1 << 16

	// maxDecoded is how many bytes of strings it decodes to find fields in them. A string in a string counts twice.
	maxDecoded = MaxLine
)

// A Set picks the values of some paths out of one line after another. If a field is there twice,
// the last counts.
type Set struct {
	paths    *Paths
	values   []Value   // by slot
	filled   uint64    // has the bit of each slot that may have a value, counted modulo 64
	elements []element // the values that are in arrays, in the order of the line
	name     []byte    // with its escapes undone

	steps     *steps   // nil until there is JSON
	members   []member // the nested ones of the object under way, in case a name comes again
	journal   answer   // whether that object is journald's
	pastLimit bool

	decoded     []byte // texts that values are parts of
	long        []byte // those that are too long for the heap
	decodedSize int    // of all those of the line

	listed      []Field // in place of all values, if the paths have a listing
	listedPaths []byte

	saved struct {
		values           []Value
		elements, listed int
	}
}

type element struct {
	slot  Slot
	value Value
}

// NewSet returns an empty set.
func NewSet(paths *Paths) Set { return Set{paths: paths, values: make([]Value, paths.Len())} }

// Clear forgets the last line.
func (s *Set) Clear() {
	s.Forget()
	s.pastLimit = false
	if s.decodedSize > 0 {
		s.decoded = s.decoded[:0]
		s.long = longbuf.Free(s.long)
		s.decodedSize = 0
	}
}

// Forget removes the values. Texts that have been decoded stay valid.
func (s *Set) Forget() {
	for ; s.filled != 0; s.filled &= s.filled - 1 {
		for slot := bits.TrailingZeros64(s.filled); slot < len(s.values); slot += 64 {
			s.values[slot] = Value{}
		}
	}
	s.elements = s.elements[:0]
	s.listed = s.listed[:0]
	s.listedPaths = s.listedPaths[:0]
}

// PastLimit reports whether values of the line may be missing because it has too many, or is nested too deep.
func (s *Set) PastLimit() bool { return s.pastLimit }

// Save notes the values for [Set.Restore].
func (s *Set) Save() {
	s.saved.values = append(s.saved.values[:0], s.values...)
	s.saved.elements = len(s.elements)
	s.saved.listed = len(s.listed)
}

// Restore takes back what has been put since the last [Set.Save].
func (s *Set) Restore() {
	copy(s.values, s.saved.values)
	s.elements = s.elements[:s.saved.elements]
	s.listed = s.listed[:s.saved.listed]
}

// Decode returns the text of a value. It is valid until the set is cleared. It is empty if the line is past the limit.
func (s *Set) Decode(v *Value) []byte {
	if v.escaping == verbatim {
		return v.raw
	}
	size := len(v.raw) // no text is longer than its spelling
	s.decodedSize += size
	if s.decodedSize > maxDecoded {
		s.pastLimit = true
		return nil
	}
	if size > longbuf.Short {
		start := len(s.long)
		s.long = v.AppendText(longbuf.Grow(s.long, maxDecoded-start))
		return slices.Clip(s.long[start:])
	}
	if cap(s.decoded)-len(s.decoded) < size {
		s.decoded = make([]byte, 0, size+min(s.decodedSize, 64<<10))
	}
	start := len(s.decoded)
	s.decoded = v.AppendText(s.decoded)
	return slices.Clip(s.decoded[start:])
}

// Value returns the value at a path.
func (s *Set) Value(slot Slot) *Value { return &s.values[slot] }

// Next returns the first slot from one on that may have a value. If none has, it may return any that is too high.
func (s *Set) Next(from Slot) Slot {
	return from + Slot(bits.TrailingZeros64(bits.RotateLeft64(s.filled, -int(from))))
}

func (s *Set) fill(slot Slot, v Value) {
	s.values[slot] = v
	s.filled |= 1 << (slot & 63)
}

// First is Value, or for a path that leads through an array, the value in the first element that has one.
func (s *Set) First(slot Slot) *Value {
	if i := slices.IndexFunc(s.elements, func(e element) bool { return e.slot == slot }); i >= 0 && s.values[slot].Kind != String {
		return &s.elements[i].value
	}
	return &s.values[slot]
}

// Elements yields the values at a path that are in arrays: those of the array at the path itself, and those
// that the path reaches through an array.
func (s *Set) Elements(slot Slot) iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for i := range s.elements {
			if e := &s.elements[i]; e.slot == slot && !yield(&e.value) {
				return
			}
		}
	}
}

// Has reports whether the line has any value at a path.
func (s *Set) Has(slot Slot) bool {
	return s.values[slot].Kind != Missing || s.First(slot).Kind != Missing
}

// PutIfAbsent is Put for a wrapper's field, which gives way to one of the program's own.
func (s *Set) PutIfAbsent(name []byte, v Value) {
	if s.paths.Listing != NoListing && !s.isListed(name) {
		s.list(s.joinPath(nil, name), v)
	}
	if n := s.paths.root.find(name); n.slot != noSlot && s.values[n.slot].Kind == Missing {
		s.fill(n.slot, v)
	}
}

// Put takes a field of the top level, and the fields of any JSON that its value holds.
func (s *Set) Put(name []byte, v Value) {
	n := s.paths.root.find(name)
	if n == &unwanted {
		if s.paths.Listing != NoListing {
			s.listNamed(name, v)
		}
		return
	}
	if v.Kind == Nested || len(n.children) > 0 {
		s.members = s.members[:0]
		s.putInside(&v, n, false)
	}
	if n.slot != noSlot {
		s.fill(n.slot, v)
	}
}

// ScanLogfmt returns a scanner that may pass over the pairs that the set has no use for.
func (s *Set) ScanLogfmt(text []byte) Logfmt {
	if s.paths.Listing != NoListing {
		return ScanLogfmt(text)
	}
	return Logfmt{text: text, root: &s.paths.root}
}

// PutPair takes the pair that a scanner has just found.
func (s *Set) PutPair(pair *Logfmt) {
	name := pair.Name
	if pair.nameEscaped {
		s.name = appendUnescaped(s.name[:0], name)
		name = s.name
	}
	if pair.Value.Kind != Missing {
		s.Put(name, pair.Value)
	}
}

// PutLogfmt takes the pairs among the words of a text.
func (s *Set) PutLogfmt(text []byte) {
	for pairs := s.ScanLogfmt(text); pairs.Next(); {
		s.PutPair(&pairs)
	}
}
