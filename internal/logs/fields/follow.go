package fields

import "github.com/sgrep/sgrep/internal/logs/ascii"

// putBySteps is [Set.PutJSON] for a valid object in which no wanted field comes twice. It returns the object's size. For any
// other text it returns broken, and has then put no value that reading it member by member does not put too.
func (s *Set) putBySteps(text []byte) (size int) {
	if len(text) >= maxPadded || text[0] != '{' {
		return broken
	}
	if s.steps == nil {
		s.steps = new(steps)
		s.steps.reset(&s.paths.root)
	}
	if s.steps.pause > 0 {
		s.steps.pause--
		return broken
	}
	s.steps.text.set(text)
	elements, decodedSize := len(s.elements), s.decodedSize
	size = s.follow(text)
	if size == broken {
		s.elements = s.elements[:elements]
		s.decodedSize = decodedSize
	}
	return size
}

// follow goes from step to step.
func (s *Set) follow(text []byte) (size int) {
	s.steps.met = 0
	s.members = s.members[:0]
	s.journal = unknown
	for at, i := &s.steps.start, 0; ; {
		at, i = s.followExpected(text, at, i)
		if at.kind == toEnd {
			return i
		}
		at = s.steps.after(at, text, i)
		if at == nil || at.nodes&s.steps.met != 0 {
			return broken
		}
		s.steps.met |= at.nodes
		i += len(at.lead)
		if at.kind == toEnd {
			return i
		}
		i = s.putAfter(at, text, i)
		if i == broken {
			return broken
		}
	}
}

// followExpected takes a step and the index after its value. It goes on while the steps are the likeliest ones, and
// their values are strings without escapes or plain numbers. Most of the time is spent here, so it calls nothing.
func (s *Set) followExpected(text []byte, at *step, i int) (_ *step, end int) {
	t := s.steps
	for p := &t.text; ; i = end {
		next := at.next
		start := i + len(next.lead)
		differences := (p.word(i, 0)^next.words[0])&next.masks[0] | (p.word(i, 1)^next.words[1])&next.masks[1] |
			(p.word(i, 2)^next.words[2])&next.masks[2] | (p.word(i, 3)^next.words[3])&next.masks[3]
		if differences != 0 || start > len(text) {
			return at, i
		}
		kind, last := String, 0 // of the value
		switch next.quick {
		case toOuterString:
			if c := p.at(start); c <= ' ' || c == '{' || c == '[' {
				return at, i
			}
			fallthrough
		case toString:
			last = p.nextMark(start)
			end = last + 1
			if p.at(last) != '"' {
				return at, i
			}
		case toLiteral:
			end = p.endOfDigits(start)
			if end == start || p.at(start) == '0' && end > start+1 {
				return at, i
			}
			if p.at(end) == '.' && ascii.IsDigit(p.at(end+1)) {
				end = p.endOfDigits(end + 1)
			}
			if c := p.at(end); c != ',' && c != '}' {
				return at, i
			}
			kind, last = Bare, end
		case toEnd:
			return next, start
		default:
			return at, i
		}
		if next.nodes != 0 {
			if next.nodes&t.met != 0 {
				return at, i
			}
			t.met |= next.nodes
			if next.slot != noSlot {
				s.fill(next.slot, Value{Kind: kind, raw: text[start:last]})
			}
		}
		at = next
	}
}

// startsAt reports whether the text has the step's lead at an index, and a value of its kind after that.
func (s *step) startsAt(text []byte, i int) bool {
	if s == &noStep || !ascii.HasPrefix(text[i:], s.lead) {
		return false
	}
	c := ascii.At(text, i+len(s.lead))
	return s.kind != toLiteral || c > '"' && c != '{' && c != '['
}

// after returns the step at an index, and makes it the likeliest after another. It is nil where [steps.find] has none.
func (t *steps) after(at *step, text []byte, i int) *step {
	if at.next.startsAt(text, i) {
		return at.next
	}
	next := at.other
	if !next.startsAt(text, i) {
		next = t.find(text, i, at.scope)
	}
	if next != nil {
		at.next, at.other = next, at.next
	}
	return next
}

// putAfter takes the value after a step's lead, and returns the index after it, or broken.
func (s *Set) putAfter(at *step, text []byte, i int) (end int) {
	v := Value{Kind: String}
	switch {
	case at.kind == toLiteral:
		end = scanLiteral(text, i)
		if end == broken {
			return broken
		}
		v = Value{Kind: Bare, raw: text[i:end]}
	case at.kind == toNested, at.kind == toOuterString && mayHoldJSON(text[i:]):
		return s.putWhole(at, text, i-1)
	default:
		for end = s.steps.text.nextMark(i); ascii.At(text, end) != '"'; {
			_, size := escapeAt(text[end:])
			if size == 0 {
				return broken
			}
			v.escaping = backslashes
			end = s.steps.text.nextMark(end + size)
		}
		v.raw = text[i:end]
		end++
	}
	if at.slot != noSlot {
		s.fill(at.slot, v)
	}
	return end
}

// putWhole reads the value at an index member by member.
func (s *Set) putWhole(at *step, text []byte, i int) (end int) {
	if at.node == &unwanted {
		if end := skipValue(text, i, 0); end != broken {
			return end
		}
	}
	json := JSON{text: text, open: at.scope.depth}
	json.readValue(i)
	s.putValue(&json, at.node, false)
	if json.Broken || json.tooDeep {
		return broken
	}
	return json.pos
}
