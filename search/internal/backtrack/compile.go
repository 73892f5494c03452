package backtrack

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/starts"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// maxText is the most bytes that one instruction compares.
const maxText = 64

// Groups says which groups a program keeps track of.
type Groups uint8

// The choices of groups.
const (
	Referenced Groups = iota // only those that a back-reference needs
	AllGroups                // for [Matcher.Group]
)

// A compiler turns the instructions that can be reached into their quickest form.
type compiler struct {
	source    *nfa.Program
	analysis  *starts.Analysis
	kept      map[int32]bool // the groups
	ordered   bool           // whether even in a look-around the order of the ways matters
	multiline bool
	insts     []inst

	todo    []task
	seen    []bool
	guards  map[starts.First]*guard
	classes map[int32]*class
}

// A task is an instruction to compile.
type task struct {
	pc       int32
	anyOrder bool // whether it only matters if there is a match, and not which
}

// Compile returns the program for a tree, unless that would be too large.
func Compile(tree *syntax.Tree, groups Groups) (*Program, error) {
	source, err := nfa.Compile(tree, nfa.Backtrack)
	if err != nil {
		return nil, err
	}
	c := compiler{
		source:    source,
		multiline: tree.Multiline,
		analysis:  starts.Analyse(source),
		kept:      make(map[int32]bool),
		insts:     make([]inst, len(source.Insts)),
		seen:      make([]bool, len(source.Insts)),
		guards:    make(map[starts.First]*guard),
		classes:   make(map[int32]*class),
	}
	p := &Program{source: source, starts: starts.NewPlan(tree, source, c.analysis), sides: sideTable(c.analysis), multiline: tree.Multiline}
	for _, in := range source.Insts {
		if in.Op == nfa.Backref || in.Op == nfa.GroupSet || in.Op == nfa.Close && groups == AllGroups {
			c.kept[in.Arg] = true
			p.groups = max(p.groups, int(in.Arg))
		}
	}
	c.ordered = len(c.kept) > 0 || tree.Root.HasControlFlow()
	p.start = c.reach(source.Start, false)
	for _, s := range source.Subroutines {
		p.subroutines = append(p.subroutines, nfa.Subroutine{Entry: c.reach(s.Entry, false), Group: s.Group})
	}
	for len(c.todo) > 0 {
		t := c.todo[len(c.todo)-1]
		c.todo = c.todo[:len(c.todo)-1]
		c.insts[t.pc] = c.compile(t)
		c.insts[t.pc].first = c.guard(c.first(t.pc))
		c.insts[t.pc].leading = c.leadingBackref(t.pc)
	}
	p.insts = c.insts
	return p, nil
}

// skipUnused returns the first instruction from pc on that is not about a group that nothing needs.
func (c *compiler) skipUnused(pc int32) int32 {
	for {
		in := &c.source.Insts[pc]
		if in.Op != nfa.Open && in.Op != nfa.Close || in.Arg == 0 || c.kept[in.Arg] {
			return pc
		}
		pc = in.Next
	}
}

func (c *compiler) at(pc int32) *nfa.Inst { return &c.source.Insts[c.skipUnused(pc)] }

// reach has the code at pc compiled, and returns its address.
func (c *compiler) reach(pc int32, anyOrder bool) int32 {
	pc = c.skipUnused(pc)
	if !c.seen[pc] {
		c.seen[pc] = true
		c.todo = append(c.todo, task{pc, anyOrder})
	}
	return pc
}

func (c *compiler) first(pc int32) starts.First { return c.analysis.At(pc, starts.AllSides) }

func (c *compiler) guard(f starts.First) *guard {
	g := c.guards[f]
	if g == nil {
		g = &guard{endOfLine: f.End}
		for b := range 256 {
			g[b] = f.Bytes.Has(byte(b))
		}
		c.guards[f] = g
	}
	return g
}

func (c *compiler) class(index int32) *class {
	if c.classes[index] == nil {
		set, enc := c.source.Sets[index], c.source.Encoding
		cl := &class{Table: charset.NewTable(set, enc), except: -1}
		switch missing := enc.All().Minus(set); {
		case len(missing) == 0:
			cl.nearlyAll = true
		case missing.Len() == 1 && missing[0].Lo < utf8.RuneSelf:
			cl.nearlyAll = true
			cl.except = int(missing[0].Lo)
		}
		c.classes[index] = cl
	}
	return c.classes[index]
}

func (c *compiler) compile(t task) inst {
	from := &c.source.Insts[t.pc]
	in := inst{arg: from.Arg, fold: from.Fold, verb: from.Verb}
	next := from.Next
	switch from.Op {
	case nfa.Match:
		return in
	case nfa.Char:
		in.op = opText
		in.text, next = c.text(t.pc)
		if in.text == nil {
			in = inst{op: opChar, class: c.class(from.Arg)}
			next = from.Next
		}
	case nfa.Run:
		in = c.run(from)
	case nfa.Split:
		return c.split(t)
	case nfa.Assert:
		in.op = opAssert
	case nfa.Open:
		in.op = opOpen
	case nfa.Close:
		in.op = opClose
	case nfa.Backref:
		in.op = opBackref
		in.alt = c.reach(from.Alt, t.anyOrder)
	case nfa.Atomic:
		in = c.atomic(from)
		in.alt = c.reach(from.Alt, t.anyOrder)
	case nfa.Look, nfa.NotLook:
		in = c.look(from.Arg)
		in.negated = from.Op == nfa.NotLook
	case nfa.Retreat:
		in.op = opRetreat
	case nfa.If:
		in.op = opIf
		in.arg = c.reach(from.Arg, false)
		in.alt = c.reach(from.Alt, false)
	case nfa.Call, nfa.Accepted:
		in.alt = c.reach(from.Alt, false)
		fallthrough
	default:
		in.op = opSearchStart + op(from.Op-nfa.SearchStart)
	}
	in.next = c.reach(next, t.anyOrder)
	return in
}

// text returns the exact characters that the code at pc starts with, and where it goes on.
func (c *compiler) text(pc int32) (text []byte, next int32) {
	for ; len(text) < maxText && c.at(pc).Op == nfa.Char; pc = c.at(pc).Next {
		set := c.source.Sets[c.at(pc).Arg]
		if set.Len() != 1 || set.HasStrays() {
			break
		}
		text = c.source.Encoding.Append(text, set[0].Lo)
	}
	return text, pc
}

// run makes a repeat possessive where that changes nothing: where what follows cannot start
// with a character that it could give back.
func (c *compiler) run(from *nfa.Inst) inst {
	r := c.source.Runs[from.Arg]
	own := c.analysis.OfSet(r.Set)
	var sides, asciiSides starts.Sides
	for b := range 256 {
		if own.Bytes.Has(byte(b)) {
			sides |= c.analysis.SidesOf(byte(b))
		}
		if b < utf8.RuneSelf {
			asciiSides = sides
		}
	}
	in := inst{op: opRun, class: c.class(r.Set), min: r.Min, max: r.Max, giveBack: always}
	switch {
	case r.Min == r.Max, c.analysis.At(from.Next, sides).And(own) == starts.First{}:
		in.giveBack = never
	case c.analysis.At(from.Next, asciiSides).And(own.OnlyASCII()) == starts.First{}:
		in.giveBack = unlessASCII
	}
	return in
}

func (c *compiler) atomic(from *nfa.Inst) inst {
	if body := c.at(from.Arg); body.Op == nfa.Run && c.at(body.Next).Op == nfa.Match {
		in := c.run(body)
		in.giveBack = never
		return in
	}
	return inst{op: opAtomic, arg: c.reach(from.Arg, false)}
}

// look compiles a look-around. One for a text or for one character needs no backtracking.
func (c *compiler) look(body int32) inst {
	in, pc, chars := inst{op: opAhead}, body, 0
	if first := c.at(body); first.Op == nfa.Retreat {
		in.op = opBehind
		pc = first.Next
		chars = int(first.Arg)
	}
	text, next := c.text(pc)
	switch char := c.at(pc); {
	case text != nil && c.at(next).Op == nfa.Match:
		in.text = text
	case char.Op == nfa.Char && c.at(char.Next).Op == nfa.Match && chars <= 1:
		in.class = c.class(char.Arg)
	default:
		return inst{op: opLook, arg: c.reach(body, !c.ordered)}
	}
	return in
}
