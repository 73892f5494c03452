package fields

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A member is one that has had values inside it.
type member struct {
	around, node *node
	from, to     int // its elements in the set
}

// An answer is worked out when it is first needed.
type answer uint8

const (
	unknown answer = iota
	yes
	no
)

// PutJSON takes the object, or the array of objects, that text starts with, and returns the rest. If
// that is broken, the set has what could be made of it.
func (s *Set) PutJSON(text []byte) (rest []byte, ok bool) {
	if size := s.putBySteps(text); size != broken {
		return text[size:], true
	}
	return s.putByMembers(text)
}

// putByMembers is PutJSON for any text.
func (s *Set) putByMembers(text []byte) (rest []byte, ok bool) {
	s.members = s.members[:0]
	s.journal = unknown
	json := ScanJSON(text)
	if s.paths.Listing != NoListing {
		s.listMembers(&json, nil)
	} else {
		s.putMembers(&json, text[0], &s.paths.root, false)
	}
	s.pastLimit = s.pastLimit || json.tooDeep
	return text[json.pos:], !json.Broken
}

func (s *Set) putMembers(json *JSON, bracket byte, around *node, inArray bool) {
	if bracket == '[' {
		s.putElements(json, around, inArray)
		return
	}
	for json.next(&around.initials) {
		switch n := around.find(s.nameOf(json)); {
		case n == &unwanted && json.Value.Kind != Nested:
		case n == &unwanted || inArray:
			s.putValue(json, n, inArray)
		default:
			s.putMember(json, around, n)
		}
	}
}

// nameOf returns that of the member that a scanner has just found, without escapes. It is valid until the next.
func (s *Set) nameOf(json *JSON) []byte {
	if !json.nameEscaped {
		return json.Name
	}
	s.name = appendUnescaped(s.name[:0], json.Name)
	return s.name
}

// putMember first takes back all that was inside an earlier member of the same name.
func (s *Set) putMember(json *JSON, around, n *node) {
	if i := slices.IndexFunc(s.members, func(m member) bool { return m.node == n && m.around == around }); i >= 0 {
		s.forget(i)
	}
	m := member{around: around, node: n, from: len(s.elements)}
	if s.putValue(json, n, false) {
		m.to = len(s.elements)
		s.members = append(s.members, m)
	}
}

// forget removes the values inside one of the members.
func (s *Set) forget(i int) {
	m := s.members[i]
	for _, c := range m.node.children {
		if c.node.slot != noSlot {
			s.values[c.node.slot] = Value{}
		}
	}
	for e := m.from; e < m.to; e++ {
		s.elements[e].slot = noSlot
	}
	s.members = slices.Delete(s.members, i, i+1)
}

// putElements names the elements by their numbers, from 0. An element that no path names so stands for the array.
func (s *Set) putElements(json *JSON, around *node, inArray bool) {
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

// putValue takes the value that the scanner has just found, and reports whether it has others inside.
func (s *Set) putValue(json *JSON, n *node, inArray bool) (nested bool) {
	v := json.Value
	if v.Kind == Nested && n != &unwanted && s.cutJournalBytes(json) {
		v = json.Value
	}
	switch {
	case v.Kind == Nested:
		start := json.start
		s.putMembers(json, json.text[start], n, inArray)
		v.raw = json.text[start:json.pos]
		nested = true
	case len(n.children) > 0:
		nested = s.putInside(&v, n, inArray)
	}
	switch {
	case n.slot == noSlot:
	case !inArray:
		s.fill(n.slot, v)
	case len(s.elements) < maxElements:
		s.elements = append(s.elements, element{n.slot, v})
	default:
		s.pastLimit = true
	}
	return nested
}

// putInside takes the fields of a value whose text is an object or an array, and reports whether it is.
func (s *Set) putInside(v *Value, n *node, inArray bool) bool {
	text := s.innerJSON(v)
	if text == nil {
		return false
	}
	journal := s.journal
	s.journal = no
	json := ScanJSON(text)
	s.putMembers(&json, text[0], n, inArray)
	s.pastLimit = s.pastLimit || json.tooDeep
	s.journal = journal
	return true
}

// innerJSON returns the text of a value if that is an object or an array, and otherwise nil.
func (s *Set) innerJSON(v *Value) []byte {
	if !mayHoldJSON(v.raw) {
		return nil
	}
	text := s.Decode(v)
	text = text[skipSpace(text, 0):]
	if c := ascii.At(text, 0); c != '{' && c != '[' {
		return nil
	}
	if size, syntax := CheckJSON(text); syntax != Valid || skipSpace(text, size) < len(text) {
		return nil
	}
	return text
}

// mayHoldJSON tells by the start of a value as it is written.
func mayHoldJSON(raw []byte) bool {
	c := ascii.At(raw, skipSpace(raw, 0))
	return c == '{' || c == '[' || c == '\\'
}

// cutJournalBytes makes a string of the array that the scanner has just found, if it is how journalctl
// writes a text that has control characters or is not UTF-8.
func (s *Set) cutJournalBytes(json *JSON) bool {
	array := json.text[json.start:]
	if s.journal == no || array[0] != '[' || !ascii.IsDigit(ascii.At(array, skipSpace(array, 1))) {
		return false
	}
	if s.journal == unknown && !bytes.Contains(json.text, []byte(`"__CURSOR"`)) && !bytes.Contains(json.text, []byte(`"__REALTIME_TIMESTAMP"`)) {
		s.journal = no
		return false
	}
	s.journal = yes
	size := decimalBytesSize(array)
	if size > 0 {
		json.Value = Value{Kind: String, escaping: decimalBytes, raw: array[:size]}
		json.pos = json.start + size
		json.open--
		json.afterValue = true
	}
	return size > 0
}
