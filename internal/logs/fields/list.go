package fields

import (
	"bytes"
	"iter"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A Listing says whether a set lists all fields of a line, in place of those at some paths.
type Listing uint8

// The listings.
const (
	NoListing Listing = iota
	AsWritten         // objects give their members; an array or an empty object is one field
	AllInside         // also what paths can reach in the objects of an array, and in JSON that is in a string
)

// The most that a set lists of one line.
const (
	maxListed    = 1 << 14
	maxPathBytes = 512 << 10
)

// A Field is one that has been listed.
type Field struct {
	Path  []byte
	Value Value
	Tag   Tag
}

// A Tag is what the user of a listing has made of a path.
type Tag uint8

// IsAtOrInside reports whether the field has a path, or one that goes on from there.
func (f *Field) IsAtOrInside(path string) bool {
	return ascii.HasPrefix(f.Path, path) && (len(f.Path) == len(path) || f.Path[len(path)] == '.')
}

// Listed returns the fields in the order in which they were put. A path may be there more than once.
func (s *Set) Listed() []Field { return s.listed }

func (p *Paths) tagOf(path []byte) Tag {
	if p.Tag == nil {
		return 0
	}
	return p.Tag(path)
}

// listNoted takes the values that a kernel has passed.
func (s *Set) listNoted(text []byte, notes []vector.Note) {
	if s.paths.Listing == AllInside || len(s.listed)+len(notes) > maxListed {
		for _, note := range notes {
			at := s.steps.all[note.ID]
			s.list(at.path, Value{Kind: at.valueKind, raw: text[note.Start:note.End]})
		}
		return
	}
	first := len(s.listed)
	s.listed = slices.Grow(s.listed, len(notes))[:first+len(notes)]
	steps, added := s.steps.all, s.listed[first:][:len(notes)]
	for i := range notes {
		note, f := &notes[i], &added[i]
		at := steps[note.ID]
		f.Path, f.Value.raw = at.path, text[note.Start:note.End]
		f.Tag, f.Value.Kind, f.Value.escaping = at.tag, at.valueKind, verbatim
	}
}

func (s *Set) list(path []byte, v Value) {
	if len(s.listed) == maxListed || len(s.listedPaths) > maxPathBytes {
		s.pastLimit = true
		return
	}
	s.listed = append(s.listed, Field{path, v, s.paths.tagOf(path)})
	if s.paths.Listing == AllInside && v.Kind != Nested && mayHoldJSON(v.raw) {
		s.listInside(path, &v)
	}
}

// listNamed lists a field of the top level, whose name may be overwritten.
func (s *Set) listNamed(name []byte, v Value) {
	path := s.joinPath(nil, name)
	if v.Kind != Nested {
		s.list(path, v)
		return
	}
	json := JSON{text: v.raw, open: 1}
	json.readValue(0)
	s.listValue(&json, path)
}

func (s *Set) isListed(name []byte) bool {
	return slices.ContainsFunc(s.listed, func(f Field) bool { return bytes.Equal(f.Path, name) })
}

// joinPath returns a path that is valid until the set is cleared. The outer one is nil at the top level.
func (s *Set) joinPath(outer, name []byte) []byte {
	if len(s.listedPaths) > maxPathBytes || len(name) > maxPathBytes {
		s.pastLimit = true
		return []byte{}
	}
	start := len(s.listedPaths)
	s.listedPaths = appendPath(s.listedPaths, outer, name)
	return slices.Clip(s.listedPaths[start:])
}

// appendPath never returns nil.
func appendPath(path, outer, name []byte) []byte {
	path = slices.Grow(path, len(outer)+1+len(name))
	if outer != nil {
		path = append(append(path, outer...), '.')
	}
	return append(path, name...)
}

// listMembers takes a scanner that has just passed an opening bracket. The elements of an array have the path of that.
func (s *Set) listMembers(json *JSON, outer []byte) {
	for json.next(nil) {
		switch {
		case json.Name != nil:
			s.listValue(json, s.joinPath(outer, s.nameOf(json)))
		case json.Value.Kind == Nested:
			s.listMembers(json, outer)
		}
	}
}

// listValue takes the value that the scanner has just found.
func (s *Set) listValue(json *JSON, path []byte) {
	if json.Value.Kind != Nested || s.cutJournalBytes(json) {
		s.list(path, json.Value)
		return
	}
	start, first := json.start, len(s.listed)
	isArray := json.text[start] == '['
	if isArray && s.paths.Listing == AsWritten {
		s.putMembers(json, '[', &unwanted, false)
	} else {
		s.listMembers(json, path)
	}
	if isArray || len(s.listed) == first {
		s.list(path, Value{Kind: Nested, raw: json.text[start:json.pos]})
	}
}

func (s *Set) listInside(path []byte, v *Value) {
	if text := s.innerJSON(v); text != nil {
		json := ScanJSON(text)
		s.listMembers(&json, path)
	}
}

// Elements yields those of a valid array. Any other value has none.
func (v *Value) Elements() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.Kind != Nested || ascii.At(v.raw, 0) != '[' {
			return
		}
		for json := ScanJSON(v.raw); json.next(nil); {
			if json.Value.Kind == Nested {
				json.pos = skipNested(json.text, json.start)
				json.open--
				json.afterValue = true
				json.Value.raw = json.text[json.start:json.pos]
			}
			if !yield(json.Value) {
				return
			}
		}
	}
}
