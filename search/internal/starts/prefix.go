package starts

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

const (
	maxPrefix = 7 // so that its bits, with that of the byte before, fit in a byte

	// maxPrefixChance is how many of the positions that the first byte allows the later bytes
	// may let pass. With more, reading them twice does not pay.
	maxPrefixChance = 0.5

	// maxProgresses bounds the work for one byte of a prefix.
	maxProgresses = 64
)

// A prefix is the bytes that may be at each of the first few offsets from the start of a match.
// For \b[0-9]{4}\b they are four digits, between two bytes that are not of a word. A shift-and
// automaton finds them with no branch that depends on the text, where trying each digit as a
// start would mislead the processor at each.
type prefix struct {
	fits     [256]uint8 // bit 0: the byte may come before a match; bit k: it may be at offset k-1
	length   int
	atStart  uint8 // bit 0, if a match may start the line
	endsLine bool  // whether the line's end may take the place of the last byte
}

// A progress is how far a match has come: to an instruction, and if that is a run, through so
// many of its characters.
type progress struct{ pc, count int32 }

// A step is a way for a match to go on by one character.
type step struct {
	set  int32
	next progress
}

// findPrefix returns nil unless a prefix tells much more than the plan's first byte.
func findPrefix(p *Plan, a *Analysis) *prefix {
	var (
		x       prefix
		chance  = 1.0
		before  = AllSides
		reached = []progress{{pc: a.prog.Start}}
	)
	for more := true; more && x.length < maxPrefix; {
		var f First
		for _, at := range reached {
			f = f.Or(a.after(at, before))
		}
		if f == Anything() {
			break
		}
		before = x.add(f, a)
		if x.length > 1 {
			chance *= f.Bytes.Chance()
		}
		reached, more = a.advance(reached)
	}
	if chance > maxPrefixChance {
		return nil
	}
	x.addBefore(p)
	return &x
}

// add appends an offset, and returns the sides that its bytes may be.
func (x *prefix) add(f First, a *Analysis) (sides Sides) {
	x.length++
	x.endsLine = f.End
	for c := range x.fits {
		if f.Bytes.Has(byte(c)) {
			x.fits[c] |= 1 << x.length
			sides |= a.SidesOf(byte(c))
		}
	}
	return sides
}

func (x *prefix) addBefore(p *Plan) {
	var allowed Sides
	for _, sides := range p.first {
		allowed |= sides
	}
	for c, sides := range p.after {
		if sides&allowed != 0 {
			x.fits[c] |= 1
		}
	}
	if allowed&(1<<syntax.Edge) != 0 {
		x.atStart = 1
	}
}

// find returns the first position from the given one on that has the prefix, or to.
func (x *prefix) find(line []byte, from, to int) int {
	state := x.atStart
	if from > 0 {
		state = x.fits[line[from-1]] & 1
	}
	whole := uint8(1) << x.length
	for i, c := range line[from:min(to+x.length-1, len(line))] {
		state = (state<<1 | 1) & x.fits[c]
		if state&whole != 0 {
			return from + i + 1 - x.length
		}
	}
	if last := len(line) + 1 - x.length; x.endsLine && last < to && state<<1&whole != 0 {
		return last
	}
	return to
}

// after is At for a match that may be within a run.
func (a *Analysis) after(at progress, before Sides) (f First) {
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

// advance returns how far a match may have come one byte later, if it must take a character, and
// that is a single byte.
func (a *Analysis) advance(reached []progress) (next []progress, ok bool) {
	seen := slices.Clone(reached)
	visit := func(pc int32) {
		if !slices.Contains(seen, progress{pc: pc}) {
			seen = append(seen, progress{pc: pc})
		}
	}
	for i := 0; i < len(seen); i++ {
		taken, known := a.follow(seen[i], visit)
		if !known || len(seen) > maxProgresses || taken != nil && !a.isASCII(taken.set) {
			return nil, false
		}
		if taken != nil && !slices.Contains(next, taken.next) {
			next = append(next, taken.next)
		}
	}
	return next, true
}

// follow visits the instructions that come next without a character, and returns any step that
// takes one. It knows nothing of what comes after a match or a back-reference.
func (a *Analysis) follow(at progress, visit func(pc int32)) (taken *step, known bool) {
	switch inst := &a.prog.Insts[at.pc]; inst.Op {
	case nfa.Char:
		taken = &step{inst.Arg, progress{pc: inst.Next}}
	case nfa.Run:
		run := a.prog.Runs[inst.Arg]
		if at.count >= run.Min {
			visit(inst.Next)
		}
		if at.count != run.Max {
			taken = &step{run.Set, progress{at.pc, at.count + 1}}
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

func (a *Analysis) isASCII(set int32) bool {
	ranges := a.prog.Sets[set]
	return len(ranges) == 0 || ranges[len(ranges)-1].Hi < utf8.RuneSelf
}
