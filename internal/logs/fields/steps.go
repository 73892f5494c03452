package fields

import (
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A logger writes the same names in the same order again and again. So the text between two values, which
// is called a lead here, is checked and looked up once, and from then on only compared:
//
//	{"level":"info","http":{"status":200,"ms":7},"user":"ann"}
//	└───────┘     └─────────────────┘   └────┘ └────────┘    ┘
//
// Each lead is a step, and knows the two steps that have last come after it.

const (
	// maxStepBytes is about how much memory the steps of a set take. Logs whose names are data, such as ids, get there.
	maxStepBytes = 128 << 10
	stepBytes    = 208 // beside its lead

	// pause is how many lines are then read without steps. Learning them all again costs a few percent of that.
	pause = 4 << 10

	leadWords     = 4 // that are compared at once
	maxLead       = 512
	maxScopeDepth = 32
)

// A step is a lead, and what to do with the value after it.
type step struct {
	lead         string
	words, masks [leadWords]uint64 // its start, and the bits of those words that it has

	kind  stepKind
	quick stepKind // the same, unless the lead is longer than the words
	slot  Slot     // of the value

	// nodes has a bit for each node that the step may put a value at or below. If a line meets one twice, a
	// value may have to be taken back, which steps cannot do.
	nodes uint64

	next, other *step // the likeliest to follow, and the second likeliest
	node        *node // of the value
	scope       *scope
}

// A stepKind tells what follows a lead.
type stepKind uint8

const (
	toNothing     stepKind = iota
	toString               // the lead ends with the opening quote
	toOuterString          // likewise, and paths lead into any JSON that it holds
	toLiteral
	toNested // an array, or an object that is wanted whole. The lead ends with its bracket.
	toEnd    // the lead closes the outermost object
)

// A scope stands for the objects that are open at a place. It is nil outside them all.
type scope struct {
	node   *node // of the innermost
	depth  int
	around *scope
	inside []*scope
}

// steps are those that have been learnt for some paths.
type steps struct {
	start step // it only tells what follows
	root  scope
	known map[stepKey]*step
	nodes []*node // by their bits
	bytes int
	pause int // lines that are still to be read without steps

	text padded // of the line under way
	met  uint64 // the nodes of its steps so far
}

type stepKey struct {
	from *scope
	lead string
}

// noStep stands where no step has followed yet. It starts nowhere.
var noStep step

// reset forgets all steps.
func (t *steps) reset(root *node) {
	t.start = step{next: &noStep, other: &noStep}
	t.root = scope{node: root, depth: 1}
	t.known = make(map[stepKey]*step)
	t.nodes = nil
	t.bytes = 0
}

// find returns the step that starts at an index, in a scope. It returns nil at a fault, or past a limit.
func (t *steps) find(text []byte, i int, from *scope) *step {
	found, end := t.read(text, i, from)
	if end == broken || end-i > maxLead {
		return nil
	}
	if known := t.known[stepKey{from, string(text[i:end])}]; known != nil {
		return known
	}
	t.bytes += stepBytes + end - i
	if t.bytes > maxStepBytes {
		t.reset(t.root.node)
		t.pause = pause
		return nil
	}
	learnt := new(found)
	learnt.setLead(text[i:end])
	t.known[stepKey{from, learnt.lead}] = learnt
	return learnt
}

func (s *step) setLead(lead []byte) {
	s.lead = string(lead)
	if len(lead) > 8*leadWords {
		return
	}
	s.quick = s.kind
	for i, c := range lead {
		s.words[i/8] |= uint64(c) << (i % 8 * 8)
		s.masks[i/8] |= 0xff << (i % 8 * 8)
	}
}

// read checks the lead that starts at an index, and returns its step and its end, or broken.
func (t *steps) read(text []byte, i int, from *scope) (s step, end int) {
	s = step{slot: noSlot, scope: from, next: &noStep, other: &noStep}
	opened := from == nil // whether the last byte was an opening brace
	if opened {
		s.scope = &t.root
		i++
	}
	for {
		i = skipSpace(text, i)
		switch c := ascii.At(text, i); {
		case c == '}':
			i++
			opened = false
			s.scope = s.scope.around
			if s.scope == nil {
				s.kind = toEnd
				return s, i
			}
			continue
		case !opened && c != ',':
			return s, broken
		case !opened:
			i = skipSpace(text, i+1)
		}
		s.node, i = readName(text, i, s.scope.node)
		if i == broken {
			return s, broken
		}
		s.slot = s.node.slot
		opened = ascii.At(text, i) == '{' && s.slot == noSlot && s.scope.depth < maxScopeDepth
		if !t.claim(&s, !opened) {
			return s, broken
		}
		if !opened {
			return s, i + s.takeKind(ascii.At(text, i))
		}
		s.scope = t.enter(s.scope, s.node)
		i++
	}
}

// readName takes the index of a member. It returns its node and the index of its value, or broken.
func readName(text []byte, i int, around *node) (_ *node, value int) {
	if ascii.At(text, i) != '"' {
		return nil, broken
	}
	end, escapes := scanString(text, i+1)
	colon := skipSpace(text, end+1)
	if escapes == badEscapes || ascii.At(text, colon) != ':' {
		return nil, broken
	}
	name := text[i+1 : end]
	if escapes != noEscapes {
		var buffer [64]byte
		name = appendUnescaped(buffer[:0], name)
	}
	return around.find(name), skipSpace(text, colon+1)
}

// takeKind takes the first byte of the value, and returns how many bytes of that belong to the lead.
func (s *step) takeKind(first byte) int {
	switch {
	case first == '{' || first == '[':
		s.kind = toNested
	case first != '"':
		s.kind = toLiteral
		return 0
	case len(s.node.children) > 0:
		s.kind = toOuterString
	default:
		s.kind = toString
	}
	return 1
}

// claim adds a step's node to its bits, and perhaps those below. It fails if the step has one of them already.
func (t *steps) claim(s *step, below bool) bool {
	if s.node == &unwanted {
		return true
	}
	bits := t.bitOf(s.node)
	if below {
		for _, c := range s.node.children {
			bits |= t.bitOf(c.node)
		}
	}
	free := s.nodes&bits == 0
	s.nodes |= bits
	return free
}

// bitOf gives several nodes one bit if there are more than 64. That costs only time.
func (t *steps) bitOf(n *node) uint64 {
	i := slices.Index(t.nodes, n)
	if i < 0 {
		i = len(t.nodes)
		t.nodes = append(t.nodes, n)
	}
	return 1 << (i % 64)
}

// enter returns the scope of an object inside another.
func (t *steps) enter(around *scope, n *node) *scope {
	if i := slices.IndexFunc(around.inside, func(s *scope) bool { return s.node == n }); i >= 0 {
		return around.inside[i]
	}
	inside := &scope{node: n, depth: around.depth + 1, around: around}
	around.inside = append(around.inside, inside)
	t.bytes += stepBytes
	return inside
}
