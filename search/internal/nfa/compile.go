package nfa

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// MaxGrowth is the number of steps by which writing out its repeats may make a
// pattern larger than its own text would.
const MaxGrowth = 1 << 20

// A Purpose says what a program will be run by.
type Purpose uint8

const (
	// Forward is for the DFA. Where the pattern needs backtracking, the
	// program matches more than the pattern does, never less.
	Forward Purpose = iota

	// Backtrack is for the backtracker, and exact.
	Backtrack

	backward // like Forward, for a text that is read backwards
)

// Compile returns the program for a tree, unless that would be too large.
func Compile(tree *syntax.Tree, purpose Purpose) (*Program, error) {
	prog := compile(tree, purpose, MaxGrowth+4*tree.Size)
	if prog == nil {
		return nil, fmt.Errorf("regular expression too big: its repeats expand to more than %d steps", MaxGrowth)
	}
	return prog, nil
}

// Reverse returns the program that matches the text backwards, for a tree that
// has compiled for [Forward].
func Reverse(tree *syntax.Tree) *Program { return compile(tree, backward, math.MaxInt) }

// compile returns nil if it takes more steps than the budget allows.
func compile(tree *syntax.Tree, purpose Purpose, budget int) *Program {
	c := compiler{
		tree:     tree,
		purpose:  purpose,
		prog:     &Program{Groups: tree.Groups, Encoding: tree.Encoding, Accents: tree.IgnoresAccents, CRLF: tree.JoinsCRLF},
		budget:   budget,
		bySet:    make(map[string]int32),
		byNode:   make(map[*syntax.Node]int32),
		byLetter: make(map[letter]int32),
	}
	c.flow.hasVerbs = purpose == Backtrack && tree.Root.Uses(syntax.Control, syntax.Accept)
	c.prog.Start = c.compile(tree.Root, c.emit(Inst{Op: Match}))
	c.compileSubroutines()
	if c.budget < 0 {
		return nil
	}
	c.prog.Anchored = c.prog.anchored()
	return c.prog
}

// matchPC is the address of the one Match instruction.
const matchPC = 0

// A compiler works from the end of the pattern to its start: each node is
// compiled knowing where to go next, so hardly anything needs patching.
type compiler struct {
	tree    *syntax.Tree
	purpose Purpose
	prog    *Program
	budget  int // the steps left; below zero, the program is abandoned
	flow    controlFlow

	// The indexes in prog.Sets.
	bySet    map[string]int32
	byNode   map[*syntax.Node]int32
	byLetter map[letter]int32
}

type letter struct {
	r    rune
	fold charset.Fold
}

func (c *compiler) emit(inst Inst) int32 {
	c.budget--
	c.prog.Insts = append(c.prog.Insts, inst)
	return int32(len(c.prog.Insts) - 1)
}

// compile returns the address of code that matches n and goes on at next.
func (c *compiler) compile(n *syntax.Node, next int32) int32 {
	if c.budget < 0 {
		return next
	}
	switch n.Op {
	case syntax.Literal, syntax.Class:
		return c.chain(c.appendSets(nil, n), next)
	case syntax.Concat:
		return c.sequence(c.inOrder(n.Subs), next)
	case syntax.Alternate:
		return c.alternate(n.Subs, next)
	case syntax.Repeat:
		return c.repeat(n, next)
	case syntax.Assert:
		return c.assert(n.Assertion, next)
	default:
		if c.purpose == Backtrack {
			return c.exact(n, next)
		}
		return c.relaxed(n, next)
	}
}

// inOrder returns nodes in the order in which the program meets them.
func (c *compiler) inOrder(nodes []*syntax.Node) []*syntax.Node {
	if c.purpose == backward {
		nodes = slices.Clone(nodes)
		slices.Reverse(nodes)
	}
	return nodes
}

func (c *compiler) sequence(nodes []*syntax.Node, next int32) int32 {
	for _, n := range slices.Backward(nodes) {
		next = c.compile(n, next)
	}
	return next
}

// chain compiles a character from each of the sets in turn.
func (c *compiler) chain(sets []int32, next int32) int32 {
	for _, set := range slices.Backward(sets) {
		next = c.emit(Inst{Op: Char, Arg: set, Next: next})
	}
	return next
}

func (c *compiler) assert(a syntax.Assertion, next int32) int32 {
	if c.purpose == backward {
		a = a.Reverse()
	}
	if a.SeesWords() && c.prog.Word == nil {
		c.prog.Word = c.tree.WordChars()
		c.prog.Strays = c.tree.Strays()
	}
	return c.emit(Inst{Op: Assert, Arg: indexOrAppend(&c.prog.Assertions, a), Next: next})
}

// appendSets appends the index of the set for each character of a Literal or a
// Class, in the order in which the program meets them.
func (c *compiler) appendSets(sets []int32, n *syntax.Node) []int32 {
	if n.Op == syntax.Class {
		return append(sets, intern(c, c.byNode, n, func() charset.Set { return n.Set }))
	}
	start := len(sets)
	for r := range c.tree.Encoding.Chars(n.Text) {
		variants := func() charset.Set { return n.Fold.Set(r) }
		sets = append(sets, intern(c, c.byLetter, letter{r, n.Fold}, variants))
	}
	if c.purpose == backward {
		slices.Reverse(sets[start:])
	}
	return sets
}

// intern returns the index of a set in the program, where equal sets share one.
// The cache saves making and comparing a set each time that a repeat meets it.
func intern[K comparable](c *compiler, cache map[K]int32, key K, makeSet func() charset.Set) int32 {
	index, ok := cache[key]
	if ok {
		return index
	}
	set := makeSet()
	var content []byte
	for _, r := range set {
		content = binary.LittleEndian.AppendUint64(content, uint64(r.Lo)<<32|uint64(r.Hi))
	}
	index, ok = c.bySet[string(content)]
	if !ok {
		index = int32(len(c.prog.Sets))
		c.prog.Sets = append(c.prog.Sets, set)
		c.bySet[string(content)] = index
	}
	cache[key] = index
	return index
}
