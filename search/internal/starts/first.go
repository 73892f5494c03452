// Package starts tells where in a line a match can start, so that a matcher that tries
// one position after another can pass over the rest.
//
// An [Analysis] finds the bytes that can come next at each instruction of a program. A
// [Plan] adds what the pattern as a whole allows, and a [Cursor] applies it to a line.
package starts

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// MaxInsts is the size of the largest program that is analysed.
const MaxInsts = 10_000

// A First is what can come next in a text for some code to match there.
type First struct {
	Bytes skip.ByteSet
	End   bool // of the line
}

// Anything rules nothing out.
func Anything() First {
	return First{Bytes: skip.ByteSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}, End: true}
}

// FirstOf returns the first bytes of the characters of a set.
func FirstOf(set charset.Set, enc charset.Encoding) (f First) {
	for c, starts := range set.FirstBytes(enc) {
		if starts {
			f.Bytes.Add(byte(c))
		}
	}
	return f
}

// Or returns what either allows.
func (f First) Or(g First) First {
	f.Bytes.AddAll(&g.Bytes)
	f.End = f.End || g.End
	return f
}

// And returns what both allow.
func (f First) And(g First) First { return f.Without(Anything().Without(g)) }

// Without returns what f allows and g does not.
func (f First) Without(g First) First {
	for i := range f.Bytes {
		f.Bytes[i] &^= g.Bytes[i]
	}
	f.End = f.End && !g.End
	return f
}

// OnlyASCII returns the ASCII bytes that f allows.
func (f First) OnlyASCII() First { return First{Bytes: skip.ByteSet{f.Bytes[0], f.Bytes[1]}} }

// Sides is a set of [syntax.Side], a bit for each.
type Sides uint8

// AllSides stands for a character that is not known.
const AllSides Sides = 1<<syntax.Sides - 1

// An Analysis works out the First of each instruction of a program.
type Analysis struct {
	prog  *nfa.Program
	sets  map[int32]First
	known map[situation]First
}

type situation struct {
	pc     int32
	before Sides
}

// Analyse returns an analysis of a program.
func Analyse(prog *nfa.Program) *Analysis {
	return &Analysis{prog: prog, sets: make(map[int32]First), known: make(map[situation]First)}
}

// SidesOf returns the sides that a character with the given first byte may be.
func (a *Analysis) SidesOf(c byte) Sides {
	switch {
	case c < utf8.RuneSelf || a.prog.Encoding == charset.Bytes:
		return 1 << a.prog.Side(rune(c))
	case len(a.prog.Word) == 0 || a.prog.Word[len(a.prog.Word)-1].Hi < utf8.RuneSelf:
		return 1 << syntax.Other
	}
	return 1<<syntax.Word | 1<<syntax.Stray | 1<<syntax.Other
}

// OfSet returns the First of one of the program's sets.
func (a *Analysis) OfSet(index int32) First {
	f, ok := a.sets[index]
	if !ok {
		f = FirstOf(a.prog.Sets[index], a.prog.Encoding)
		a.sets[index] = f
	}
	return f
}

// At returns the First of the code at pc, after a character of one of the given sides.
func (a *Analysis) At(pc int32, before Sides) First {
	if len(a.prog.Insts) > MaxInsts {
		return Anything()
	}
	f, ok := a.known[situation{pc, before}]
	if !ok {
		a.known[situation{pc, before}] = Anything() // for a call that leads back to here
		f = a.compute(&a.prog.Insts[pc], before)
		a.known[situation{pc, before}] = f
	}
	return f
}

func (a *Analysis) compute(inst *nfa.Inst, before Sides) First {
	switch inst.Op {
	case nfa.Char:
		return a.OfSet(inst.Arg)
	case nfa.Run:
		return a.OfSet(a.prog.Runs[inst.Arg].Set)
	case nfa.Split, nfa.If:
		return a.At(inst.Next, before).Or(a.At(inst.Alt, before))
	case nfa.Assert:
		return a.At(inst.Next, before).And(a.allowedBy(a.prog.Assertions[inst.Arg], before))
	case nfa.NotLook:
		if inside := &a.prog.Insts[inst.Arg]; inside.Op == nfa.Char && a.prog.Insts[inside.Next].Op == nfa.Match {
			return a.At(inst.Next, before).Without(a.OfSet(inside.Arg).OnlyASCII())
		}
		return a.At(inst.Next, before)
	case nfa.Open, nfa.Close, nfa.SearchStart, nfa.Branch, nfa.Scope:
		return a.At(inst.Next, before)
	case nfa.Look:
		return a.At(inst.Next, before).And(a.At(inst.Arg, before))
	case nfa.Atomic:
		return a.At(inst.Arg, before)
	case nfa.Call:
		return a.At(a.prog.Subroutines[inst.Arg].Entry, before)
	default: // which includes verbs, as they act even where what follows fails
		return Anything()
	}
}

// allowedBy returns what can come next for an assertion to hold.
func (a *Analysis) allowedBy(assertion syntax.Assertion, before Sides) (f First) {
	var after Sides
	for b := range syntax.Sides {
		for side := range syntax.Sides {
			if before&(1<<b) != 0 && assertion.Holds(b, side) {
				after |= 1 << side
			}
		}
	}
	for c := range 256 {
		if a.SidesOf(byte(c))&after != 0 {
			f.Bytes.Add(byte(c))
		}
	}
	f.End = after&(1<<syntax.Edge) != 0
	return f
}
