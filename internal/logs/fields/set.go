package fields

import (
	"iter"
	"slices"
	"strconv"
)

// maxElements is how many values in arrays a set keeps of one line.
const maxElements = 1 << 16

// A Set picks the values of some paths out of one line after another. If a field is there twice,
// the last counts.
type Set struct {
	paths    *Paths
	values   []Value   // by slot
	elements []element // the values that are in arrays, in the order of the line
	name     []byte    // with its escapes undone
}

type element struct {
	slot  Slot
	value Value
}

// NewSet returns an empty set.
func NewSet(paths *Paths) Set { return Set{paths: paths, values: make([]Value, paths.Len())} }

// Clear forgets the last line.
func (s *Set) Clear() {
	clear(s.values)
	s.elements = s.elements[:0]
}

// Value returns the value at a path.
func (s *Set) Value(slot Slot) *Value { return &s.values[slot] }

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
	if n := s.paths.root.find(name); n.slot != noSlot && s.values[n.slot].Kind == Missing {
		s.values[n.slot] = v
	}
}

// Put takes a field of the top level.
func (s *Set) Put(name []byte, v Value) {
	if n := s.paths.root.find(name); n.slot != noSlot {
		s.values[n.slot] = v
	}
}

// PutLogfmt takes the pairs among the words of a text.
func (s *Set) PutLogfmt(text []byte) {
	for pairs := ScanLogfmt(text); pairs.Next(); {
		if pairs.Value.Kind != Missing {
			s.Put(pairs.Name, pairs.Value)
		}
	}
}

// PutJSON takes the object that text starts with, and returns the rest. If the object is broken, the
// set has what could be made of it.
func (s *Set) PutJSON(text []byte) (rest []byte, ok bool) {
	json := ScanJSON(text)
	s.putObject(&json, &s.paths.root, false)
	return text[json.pos:], !json.Broken
}

func (s *Set) putObject(json *JSON, around *node, inArray bool) {
	for json.next(&around.initials) {
		name := json.Name
		if json.nameEscaped {
			s.name = appendUnescaped(s.name[:0], name)
			name = s.name
		}
		s.putValue(json, around.find(name), inArray)
	}
}

// putArray names the elements by their numbers, from 0. An element that no path names so stands for the array.
func (s *Set) putArray(json *JSON, around *node, inArray bool) {
	for i := int64(0); json.next(&around.initials); i++ {
		numbered := &unwanted
		if len(around.children) > 0 {
			s.name = strconv.AppendInt(s.name[:0], i, 10)
			numbered = around.find(s.name)
		}
		if numbered != &unwanted {
			again := *json
			s.putValue(&again, numbered, inArray)
		}
		s.putValue(json, around, true)
	}
}

// putValue takes the value that the scanner has just found.
func (s *Set) putValue(json *JSON, n *node, inArray bool) {
	v := json.Value
	if v.Kind == Nested {
		start := json.start
		if json.text[start] == '{' {
			s.putObject(json, n, inArray)
		} else {
			s.putArray(json, n, inArray)
		}
		v.raw = json.text[start:json.pos]
	}
	switch {
	case n.slot == noSlot:
	case !inArray:
		s.values[n.slot] = v
	case len(s.elements) < maxElements:
		s.elements = append(s.elements, element{n.slot, v})
	}
}
