// Package bitnfa runs a small program with a bit for each of its threads, all in one word.
//
// A pattern such as a.{14}b has more states than a DFA's cache holds, as a state must tell
// which of the last 15 characters were an a. Here those are 15 bits, and a step is a shift
// and a mask whatever their values: the Shift-And algorithm, with jumps for what is not a chain.
package bitnfa

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// maxPositions is the most characters that a program may have, with its repeats written out.
const maxPositions = 64

// An Automaton is what all matchers share. It is immutable.
//
// Each Char instruction is a position with a bit. The state has the bits of those that have
// just consumed a character. A chain has rising bits.
type Automaton struct {
	prog  *nfa.Program
	sets  []charset.Set // of each position
	ascii [utf8.RuneSelf]char
	moves [syntax.Sides][syntax.Sides]moves // by the sides before and after
	plain bool                              // whether the moves are the same between any two characters
}

// A char is what a step needs to know of a character.
type char struct {
	positions uint64 // those that take it
	side      syntax.Side
}

// moves say which positions may take the next character, given those that took the last.
type moves struct {
	start  uint64 // they always may
	chain  uint64 // they may after the position before them
	loop   uint64 // they may after themselves
	jumps  []jump // all other moves
	accept uint64 // after these, the program has matched
	empty  bool   // whether it matches the empty string
}

// A jump lets the positions in to follow any of those in from.
type jump struct{ from, to uint64 }

// New returns the automaton for a program compiled for [nfa.Forward], or nil if that is too large.
func New(prog *nfa.Program) *Automaton {
	b := builder{prog: prog, bits: make(map[int32]uint64)}
	a := &Automaton{prog: prog, plain: true}
	for pc, inst := range slices.Backward(prog.Insts) { // the compiler works from the end to the start
		if inst.Op != nfa.Char {
			continue
		}
		if len(a.sets) == maxPositions {
			return nil
		}
		b.bits[int32(pc)] = 1 << len(a.sets)
		b.positions = append(b.positions, int32(pc))
		a.sets = append(a.sets, prog.Sets[inst.Arg])
	}
	for c := range a.ascii {
		a.ascii[c] = a.charOf(rune(c))
	}
	for before := range syntax.Sides {
		for after := range syntax.Sides {
			a.moves[before][after] = b.moves(before, after)
		}
	}
	for _, row := range a.moves[syntax.Edge+1:] {
		for _, m := range row[syntax.Edge+1:] {
			a.plain = a.plain && m.equal(&a.moves[syntax.Other][syntax.Other])
		}
	}
	return a
}

func (m *moves) equal(n *moves) bool {
	return m.start == n.start && m.chain == n.chain && m.loop == n.loop &&
		m.accept == n.accept && m.empty == n.empty && slices.Equal(m.jumps, n.jumps)
}

func (a *Automaton) charOf(r rune) char {
	c := char{side: a.prog.Side(r)}
	for i, set := range a.sets {
		if set.Has(r) {
			c.positions |= 1 << i
		}
	}
	return c
}

type builder struct {
	prog      *nfa.Program
	positions []int32
	bits      map[int32]uint64 // by the address of the instruction
}

func (b *builder) moves(before, after syntax.Side) (m moves) {
	m.start, m.empty = b.closure(b.prog.Start, before, after)
	for _, pc := range b.positions {
		own := b.bits[pc]
		follow, accepts := b.closure(b.prog.Insts[pc].Next, before, after)
		if accepts {
			m.accept |= own
		}
		follow &^= m.start
		m.chain |= follow & (own << 1)
		m.loop |= follow & own
		m.addJump(own, follow&^(own<<1|own))
	}
	return m
}

func (m *moves) addJump(from, to uint64) {
	if to == 0 {
		return
	}
	if i := slices.IndexFunc(m.jumps, func(j jump) bool { return j.to == to }); i >= 0 {
		m.jumps[i].from |= from
		return
	}
	m.jumps = append(m.jumps, jump{from, to})
}

// closure returns the positions that pc leads to without a character, and whether it leads to Match.
func (b *builder) closure(pc int32, before, after syntax.Side) (positions uint64, accepts bool) {
	seen := make([]bool, len(b.prog.Insts))
	for todo := []int32{pc}; len(todo) > 0; {
		pc = todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := b.prog.Insts[pc]; inst.Op {
		case nfa.Char:
			positions |= b.bits[pc]
		case nfa.Split:
			todo = append(todo, inst.Next, inst.Alt)
		case nfa.Assert:
			if b.prog.Assertions[inst.Arg].Holds(before, after) {
				todo = append(todo, inst.Next)
			}
		default:
			accepts = true
		}
	}
	return positions, accepts
}
