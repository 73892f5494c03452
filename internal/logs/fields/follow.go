package fields

import (
	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// maxStepLine is the size of the longest text that is read by steps.
const maxStepLine = 64 << 10

// putBySteps is [Set.PutJSON] for a valid object in which no wanted field comes twice. It returns the object's size. For any
// other text it returns broken, and has then put no value that reading it member by member does not put too.
func (s *Set) putBySteps(text []byte) (size int) {
	if s.steps == nil {
		s.steps = newSteps(s.paths)
	}
	t := s.steps
	if t.pause > 0 || len(text) > maxStepLine || text[0] != '{' {
		t.pause = max(t.pause-1, 0)
		return broken
	}
	if needed := vector.MarksSize(len(text)); len(t.marks) < needed {
		t.marks = make([]byte, max(needed, 2*len(t.marks)))
	}
	vector.MarkQuotes(t.marks, text)
	t.lines = min(t.lines+1, minCycle)
	t.met = 0
	s.members = s.members[:0]
	s.journal = unknown
	before := s.progress()
	size = s.follow(text)
	if size == broken || len(s.listedPaths)+t.longestPath*len(text)/len(`"":0`) > maxPathBytes { // which steps do not count
		s.goBackTo(before)
		return broken
	}
	return size
}

// A progress is what reading a text changes in a set, but for the values.
type progress struct {
	elements, listed, pathBytes, decodedSize int
	pastLimit                                bool
}

func (s *Set) progress() progress {
	return progress{len(s.elements), len(s.listed), len(s.listedPaths), s.decodedSize, s.pastLimit}
}

func (s *Set) goBackTo(p progress) {
	s.elements = s.elements[:p.elements]
	s.listed = s.listed[:p.listed]
	s.listedPaths = s.listedPaths[:p.pathBytes]
	s.decodedSize = p.decodedSize
	s.pastLimit = p.pastLimit
}

// follow goes from step to step. A kernel passes the expected ones whose values are simple, and leaves it the others.
func (s *Set) follow(text []byte) (size int) {
	t := s.steps
	for at, i := t.all[0], 0; i != broken; {
		last, end, noted := at.Follow(text, t.marks, i, t.notes[:])
		if s.paths.Listing != NoListing {
			s.listNoted(text, t.notes[:noted])
		} else if !s.putNoted(text, t.notes[:noted]) {
			return broken
		}
		at = t.all[last.ID]
		if at.kind == toEnd {
			return end
		}
		at = t.after(at, text, end)
		if at == nil || !t.meet(at) {
			return broken
		}
		if at.kind == toEnd {
			return end + len(at.lead)
		}
		i = s.putAfter(at, text, end+len(at.lead))
	}
	return broken
}

// putNoted takes the values that the kernel has passed. It fails if a field has come twice.
func (s *Set) putNoted(text []byte, notes []vector.Note) bool {
	for _, note := range notes {
		at := s.steps.all[note.ID]
		if !s.steps.meet(at) {
			return false
		}
		s.putSimple(at, Value{Kind: at.valueKind, raw: text[note.Start:note.End]})
	}
	return true
}

// meet fails if the line has had one of a step's nodes.
func (t *steps) meet(s *step) bool {
	first := t.met&s.nodes == 0
	t.met |= s.nodes
	return first
}

// after returns the step at an index, which another then expects. It is nil where [steps.find] has none.
func (t *steps) after(at *step, text []byte, i int) *step {
	for _, expected := range [...]*vector.Lead{at.Next, at.Other} {
		if expected != nil && t.all[expected.ID].startsAt(text, i) {
			return t.all[expected.ID]
		}
	}
	next := t.find(text, i, at.scope)
	if next != nil {
		at.Next, at.Other = &next.Lead, at.Next
	}
	return next
}

// startsAt reports whether the text has the step's lead at an index, and a value of its kind after that.
func (s *step) startsAt(text []byte, i int) bool {
	c := ascii.At(text, i+len(s.lead))
	return ascii.HasPrefix(text[i:], s.lead) && (s.kind != toLiteral || c > '"' && c != '{' && c != '[')
}

// putSimple takes a string or a literal.
func (s *Set) putSimple(at *step, v Value) {
	if at.path != nil {
		s.list(at.path, v)
		return
	}
	if len(at.node.children) > 0 && mayHoldJSON(v.raw) {
		s.putInside(&v, at.node, false)
	}
	if at.node.slot != noSlot {
		s.fill(at.node.slot, v)
	}
}

// putAfter takes the value after a step's lead, and returns the index after it, or broken.
func (s *Set) putAfter(at *step, text []byte, i int) (end int) {
	v := Value{Kind: at.valueKind}
	switch at.kind {
	case toNested:
		return s.putWhole(at, text, i-1)
	case toLiteral:
		end = scanLiteral(text, i)
		if end == broken {
			return broken
		}
		v.raw = text[i:end]
	default:
		for end = vector.NextMark(s.steps.marks, i); ascii.At(text, end) != '"'; {
			_, size := escapeAt(text[end:])
			if size == 0 {
				return broken
			}
			v.escaping = backslashes
			end = vector.NextMark(s.steps.marks, end+size)
		}
		v.raw = text[i:end]
		end++
	}
	s.putSimple(at, v)
	return end
}

// putWhole reads the value at an index member by member.
func (s *Set) putWhole(at *step, text []byte, i int) (end int) {
	if at.node == &unwanted && at.path == nil {
		if end := skipValue(text, i, 0); end != broken {
			return end
		}
	}
	json := JSON{text: text, open: at.scope.depth}
	json.readValue(i)
	if at.path != nil {
		s.listValue(&json, at.path)
	} else {
		s.putValue(&json, at.node, false)
	}
	if json.Broken || json.tooDeep {
		return broken
	}
	return json.pos
}
