package nfa

import (
	"slices"
	"unicode"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// controlFlow is what the compiler needs for calls and verbs.
type controlFlow struct {
	hasVerbs bool
	place
	choices int32          // the number that have been given a Branch
	marks   []string       // the names of marks; an instruction has the index
	called  []*syntax.Node // the group of each subroutine
}

// A place is what the verbs in a node act on.
type place struct {
	accept int32 // where (*ACCEPT) goes on
	choice int32 // the Arg of the innermost Branch, or 0
}

// compileAt is compile for a node in another place.
func (c *compiler) compileAt(at place, n *syntax.Node, next int32) int32 {
	outer := c.flow.place
	c.flow.place = at
	entry := c.compile(n, next)
	c.flow.place = outer
	return entry
}

// exact compiles a node that only the backtracker can follow.
func (c *compiler) exact(n *syntax.Node, next int32) int32 {
	switch n.Op {
	case syntax.Capture:
		return c.capture(n, next)
	case syntax.Backref:
		return c.emit(Inst{Op: Backref, Arg: n.Group, Fold: n.Fold, Next: next, Alt: next})
	case syntax.Atomic:
		return c.atomic(n.Subs[0], next)
	case syntax.Look:
		return c.emit(Inst{Op: Look, Arg: c.test(n.Subs[0]), Next: next})
	case syntax.NotLook:
		return c.emit(Inst{Op: NotLook, Arg: c.test(n.Subs[0]), Next: next})
	case syntax.If:
		return c.emit(Inst{Op: If, Arg: c.test(n.Subs[0]), Next: c.compile(n.Subs[1], next), Alt: c.compile(n.Subs[2], next)})
	case syntax.Retreat:
		return c.emit(Inst{Op: Retreat, Arg: n.Min, Next: next})
	case syntax.SearchStart:
		return c.emit(Inst{Op: SearchStart, Next: next})
	case syntax.GroupSet:
		return c.emit(Inst{Op: GroupSet, Arg: n.Group, Next: next})
	case syntax.InCall:
		return c.emit(Inst{Op: InCall, Arg: n.Group, Next: next})
	case syntax.Call:
		return c.emit(Inst{Op: Call, Arg: indexOrAppend(&c.flow.called, n.Target), Next: next, Alt: next})
	case syntax.Accept:
		return c.flow.accept
	case syntax.Control:
		return c.control(n, next)
	case syntax.Scope:
		body := c.compileAt(place{accept: matchPC}, n.Subs[0], next)
		c.prog.Scopes++
		return c.emit(Inst{Op: Scope, Arg: int32(c.prog.Scopes - 1), Next: body})
	default: // ResetStart
		return c.emit(Inst{Op: Open, Next: next})
	}
}

// test compiles the inside of a look-around or a condition, as a program of its own.
func (c *compiler) test(n *syntax.Node) int32 { return c.compileAt(place{accept: matchPC}, n, matchPC) }

func (c *compiler) capture(n *syntax.Node, next int32) int32 {
	inside := c.flow.place
	if c.flow.hasVerbs {
		inside.accept = c.emit(Inst{Op: Close, Arg: n.Group, Next: inside.accept})
	}
	body := c.compileAt(inside, n.Subs[0], c.emit(Inst{Op: Close, Arg: n.Group, Next: next}))
	return c.emit(Inst{Op: Open, Arg: n.Group, Next: body})
}

func (c *compiler) atomic(body *syntax.Node, next int32) int32 {
	inside := c.flow.place
	if c.flow.hasVerbs {
		next = c.emit(Inst{Op: Accepted, Next: next, Alt: inside.accept})
		inside.accept = c.emit(Inst{Op: Accept})
	}
	return c.emit(Inst{Op: Atomic, Arg: c.compileAt(inside, body, matchPC), Next: next, Alt: next})
}

func (c *compiler) control(n *syntax.Node, next int32) int32 {
	inst := Inst{Op: Control, Verb: n.Verb, Arg: c.flow.choice, Next: next}
	if n.Verb == syntax.Mark || n.Verb == syntax.SkipToMark {
		inst.Arg = indexOrAppend(&c.flow.marks, n.Text)
	}
	return c.emit(inst)
}

// branches compiles alternatives whose order matters, and returns their entries.
func (c *compiler) branches(subs []*syntax.Node, next int32) []int32 {
	entries := make([]int32, len(subs))
	c.flow.choices++
	inside := place{accept: c.flow.accept, choice: c.flow.choices}
	for i, sub := range subs {
		entries[i] = c.compileAt(inside, sub, next)
		if c.flow.hasVerbs && sub.Uses(syntax.Control) {
			entries[i] = c.emit(Inst{Op: Branch, Arg: inside.choice, Next: entries[i]})
		}
	}
	return entries
}

// compileSubroutines compiles the groups that are called, also by each other.
func (c *compiler) compileSubroutines() {
	for len(c.prog.Subroutines) < len(c.flow.called) {
		group := c.flow.called[len(c.prog.Subroutines)]
		inside := place{accept: c.emit(Inst{Op: Return, Arg: 1})}
		entry := c.compileAt(inside, group.Subs[0], c.emit(Inst{Op: Return}))
		c.prog.Subroutines = append(c.prog.Subroutines, Subroutine{Entry: entry, Group: group.Group})
	}
}

func indexOrAppend[T comparable](list *[]T, value T) int32 {
	if !slices.Contains(*list, value) {
		*list = append(*list, value)
	}
	return int32(slices.Index(*list, value))
}

// relaxed compiles such a node for the DFA, as something that matches at least as much.
func (c *compiler) relaxed(n *syntax.Node, next int32) int32 {
	switch n.Op {
	case syntax.Capture, syntax.Atomic, syntax.Scope:
		return c.compile(n.Subs[0], next)
	case syntax.If:
		return c.alternate(n.Subs[1:], next)
	case syntax.Backref, syntax.Call:
		anything := &syntax.Node{Op: syntax.Class, Set: charset.Set{{Lo: 0, Hi: unicode.MaxRune}}}
		return c.repeat(&syntax.Node{Max: syntax.Unbounded, Subs: []*syntax.Node{anything}}, next)
	case syntax.Accept:
		return matchPC
	default:
		return next
	}
}
