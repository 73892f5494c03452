package starts

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/skip"
)

// maxThreads bounds the work for one character.
const maxThreads = 64

// A thread is how far one way through the program has come: to an instruction, and if that is a run,
// through so many of its characters.
type thread struct{ pc, count int32 }

// A step is a way for a match to go on by one character.
type step struct {
	set  int32
	next thread
}

// firstBytes returns what can be at each offset from the start of a match, as far as that is known.
func (a *Analysis) firstBytes() (offsets []First) {
	before := AllSides
	for reached := []thread{{pc: a.prog.Start}}; reached != nil && len(offsets) < maxPrefix; {
		var f First
		for _, at := range reached {
			f = f.Or(a.after(at, before))
		}
		if f == Anything() {
			break
		}
		offsets = append(offsets, f)
		before = a.sidesOfAny(f)
		var char skip.Shape
		reached, char = a.advance(reached)
		for i := 1; i < len(char); i++ {
			offsets = append(offsets, First{Bytes: char[i]})
		}
	}
	return offsets[:min(len(offsets), maxPrefix)]
}

func (a *Analysis) sidesOfAny(f First) (sides Sides) {
	for c := range 256 {
		if f.Bytes.Has(byte(c)) {
			sides |= a.SidesOf(byte(c))
		}
	}
	return sides
}

// after is At for a match that may be within a run.
func (a *Analysis) after(at thread, before Sides) (f First) {
	if at.count == 0 {
		return a.At(at.pc, before)
	}
	inst := &a.prog.Insts[at.pc]
	run := a.prog.Runs[inst.Arg]
	if at.count != run.Max {
		f = a.OfSet(run.Set)
	}
	if at.count >= run.Min {
		f = f.Or(a.At(inst.Next, before))
	}
	return f
}

// advance returns how far a match may have come one character later, and that character's shape.
// It returns nothing unless a match must take a character, and all that it may take are as long.
func (a *Analysis) advance(reached []thread) (next []thread, char skip.Shape) {
	seen, todo := slices.Clone(reached), slices.Clone(reached)
	visit := func(pc int32) {
		if !slices.Contains(seen, thread{pc: pc}) {
			seen = append(seen, thread{pc: pc})
			todo = append(todo, thread{pc: pc})
		}
	}
	var taken charset.Set
	for len(todo) > 0 {
		at := todo[0]
		todo = todo[1:]
		way, known := a.follow(at, visit)
		if !known || len(seen) > maxThreads {
			return nil, nil
		}
		if way != nil {
			taken = charset.Union(taken, a.prog.Sets[way.set])
		}
		if way != nil && !slices.Contains(next, way.next) {
			next = append(next, way.next)
		}
	}
	shapes := skip.CharShapes(taken, a.prog.Encoding)
	if len(shapes) != 1 {
		return nil, nil
	}
	return next, shapes[0]
}

// follow visits the instructions that come next without a character, and returns any step that
// takes one. It knows nothing of what comes after a match or a back-reference.
func (a *Analysis) follow(at thread, visit func(pc int32)) (taken *step, known bool) {
	switch inst := &a.prog.Insts[at.pc]; inst.Op {
	case nfa.Char:
		taken = &step{inst.Arg, thread{pc: inst.Next}}
	case nfa.Run:
		run := a.prog.Runs[inst.Arg]
		if at.count >= run.Min {
			visit(inst.Next)
		}
		if at.count != run.Max {
			taken = &step{run.Set, thread{at.pc, at.count + 1}}
		}
	case nfa.Split:
		visit(inst.Next)
		visit(inst.Alt)
	case nfa.Assert, nfa.Open, nfa.Close, nfa.Look, nfa.NotLook:
		visit(inst.Next)
	case nfa.Atomic:
		visit(inst.Arg)
	default:
		return nil, false
	}
	return taken, true
}
