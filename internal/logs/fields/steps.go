package fields

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A logger writes the same names in the same order again and again. So the text between two values, which
// is called a lead here, is checked and looked up once, and from then on only compared:
//
//	{"level":"info","http":{"status":200,"ms":7},"user":"ann"}
//	└────────┘     └────────────────┘   └────┘ └────────┘    ╵
//
// Each lead is a step, and knows the two steps that are likeliest to come after it.

const (
	// maxStepBytes is about how much memory the steps of a set take. Logs whose names are data, such as ids, get there.
	maxStepBytes = 128 << 10
	stepBytes    = 256 // beside its lead

	// minCycle is how many lines are read before the steps are learnt anew, if need be without any. Learning
	// then takes a few percent of the time.
	minCycle = 32 << 10

	maxLead       = 512
	maxScopeDepth = 32
)

// A step is a lead, and what to do with the value after it.
type step struct {
	vector.Lead
	lead      string
	kind      stepKind
	valueKind Kind
	node      *node  // of the value
	scope     *scope // likewise
	path      []byte // likewise, if all fields are listed
	tag       Tag    // of that

	// nodes has a bit for each node that the step may put a value at or below. If a line meets one twice, a
	// value may have to be taken back, which steps cannot do.
	nodes uint64
}

// A stepKind tells what follows a lead.
type stepKind uint8

const (
	toNested  stepKind = iota // an array, or an object that is empty or wanted whole. The lead ends with its bracket.
	toString                  // the lead ends with the opening quote
	toLiteral                 // a number or a word
	toEnd                     // the lead closes the outermost object
)

// leadValues has what the kernel is to pass after each kind.
var leadValues = [...]vector.LeadValue{toString: vector.StringValue, toLiteral: vector.LiteralValue, toEnd: vector.NoValue}

// A scope stands for the objects that are open at a place. It is nil outside them all.
type scope struct {
	node   *node  // of the innermost
	path   []byte // likewise, if all fields are listed
	depth  int
	around *scope
	inside []*scope
}

// steps are those that have been learnt for some paths.
type steps struct {
	paths *Paths
	all   []*step // by their IDs. The first only tells what a line starts with.
	known map[stepKey]*step
	root  scope
	nodes []*node // by their bits
	bytes int
	lines int // that they have been tried on
	pause int // lines that are still to be read without steps

	longestPath int
	name, path  []byte // that are being read

	// These are of the line under way.
	marks []byte // see [vector.MarkQuotes]
	notes [32]vector.Note
	met   uint64 // the nodes of its steps so far
}

type stepKey struct {
	from *scope
	lead string
}

func newSteps(paths *Paths) *steps {
	return &steps{paths: paths, all: []*step{{}}, known: make(map[stepKey]*step), root: scope{node: &paths.root, depth: 1}}
}

// find returns the step that starts at an index, in a scope. It returns nil at a fault, or past a limit.
func (t *steps) find(text []byte, i int, from *scope) *step {
	if t.bytes > maxStepBytes {
		pause := max(minCycle-t.lines, 0)
		*t = *newSteps(t.paths)
		t.pause = pause
		return nil
	}
	found, end := t.read(text[:min(len(text), i+maxLead)], i, from)
	if end == broken {
		return nil
	}
	if known := t.known[stepKey{from, string(text[i:end])}]; known != nil {
		return known
	}
	t.bytes += stepBytes + end - i + len(found.path)
	s := new(found)
	s.ID = int32(len(t.all))
	s.lead = string(text[i:end])
	s.path = bytes.Clone(s.path)
	t.longestPath = max(t.longestPath, len(s.path))
	s.tag = t.paths.tagOf(s.path)
	s.Set(text[i:end], leadValues[s.kind], s.nodes != 0 || s.path != nil)
	t.all = append(t.all, s)
	t.known[stepKey{from, s.lead}] = s
	return s
}

// read checks the lead that starts at an index, and returns its step and its end, or broken.
func (t *steps) read(text []byte, i int, from *scope) (s step, end int) {
	s = step{scope: from}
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
				s.path = nil
				return s, i
			}
			continue
		case !opened && c != ',':
			return s, broken
		case !opened:
			i = skipSpace(text, i+1)
		}
		i = t.readName(text, i, &s)
		if i == broken || i == len(text) {
			return s, broken
		}
		opened = StartsObject(text[i:]) && s.node.slot == noSlot && s.scope.depth < maxScopeDepth
		if !t.claim(&s, !opened) {
			return s, broken
		}
		if !opened {
			return s, i + s.takeKind(ascii.At(text, i))
		}
		s.scope = t.enter(&s)
		i++
	}
}

// readName takes the index of a member, and gives a step its node and its path. That is valid until the next. It returns
// the index of the value, or broken.
func (t *steps) readName(text []byte, i int, s *step) (value int) {
	if ascii.At(text, i) != '"' {
		return broken
	}
	end, escapes := scanString(text, i+1)
	colon := skipSpace(text, end+1)
	if escapes == badEscapes || ascii.At(text, colon) != ':' {
		return broken
	}
	name := text[i+1 : end]
	if escapes != noEscapes {
		t.name = appendUnescaped(t.name[:0], name)
		name = t.name
	}
	s.node = s.scope.node.find(name)
	if t.paths.Listing != NoListing {
		t.path = appendPath(t.path[:0], s.scope.path, name)
		s.path = t.path
	}
	return skipSpace(text, colon+1)
}

// takeKind takes the first byte of the value, and returns how many bytes of that belong to the lead.
func (s *step) takeKind(first byte) int {
	switch first {
	case '{', '[':
		s.kind, s.valueKind = toNested, Nested
	case '"':
		s.kind, s.valueKind = toString, String
	default:
		s.kind, s.valueKind = toLiteral, Bare
		return 0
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

// enter returns the scope of the object that is a step's value.
func (t *steps) enter(s *step) *scope {
	around := s.scope
	if i := slices.IndexFunc(around.inside, func(in *scope) bool { return in.node == s.node && bytes.Equal(in.path, s.path) }); i >= 0 {
		return around.inside[i]
	}
	inside := &scope{node: s.node, path: bytes.Clone(s.path), depth: around.depth + 1, around: around}
	around.inside = append(around.inside, inside)
	t.bytes += stepBytes + len(s.path)
	return inside
}
