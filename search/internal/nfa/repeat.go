package nfa

import "github.com/sgrep/sgrep/search/internal/syntax"

// repeat writes x{2,4} out as xx(x(x)?)? and x{2,} as xx+.
func (c *compiler) repeat(n *syntax.Node, exit int32) int32 {
	if entry, ok := c.run(n, exit); ok {
		return entry
	}
	body := n.Subs[0]
	required := n.Min
	next := exit
	choice := func(again int32) Inst {
		if n.Lazy {
			return Inst{Op: Split, Next: exit, Alt: again}
		}
		return Inst{Op: Split, Next: again, Alt: exit}
	}
	if n.Max == syntax.Unbounded {
		loop := c.emit(Inst{Op: Split})
		entry := c.compile(body, loop)
		round := c.leaveWhenEmpty(entry, loop, exit)
		c.prog.Insts[loop] = choice(round)
		next = loop
		if c.tree.OnlyFirstRoundEmpty() && round != entry {
			again := c.leaveWhenEmpty(entry, loop, c.split(nil))
			c.prog.Insts[loop] = choice(again)
			next = c.emit(choice(round))
		}
		if required > 0 {
			next = round
			required--
		}
	}
	for i := n.Min; i < n.Max && c.budget >= 0; i++ {
		next = c.emit(choice(c.compile(body, next)))
	}
	for ; required > 0 && c.budget >= 0; required-- {
		entry := c.compile(body, next)
		if entry == next {
			c.budget-- // repeating nothing takes no room, but it takes time
		}
		next = entry
	}
	return next
}

// leaveWhenEmpty returns an entry to a loop's body such that an iteration that
// consumes nothing goes on at exit, not at loop. That is Perl's rule, and it
// leaves the program without empty cycles.
//
// It copies the instructions that lie on such empty paths. Consuming a character
// leads from the copy back into the original, which loops again.
func (c *compiler) leaveWhenEmpty(body, loop, exit int32) int32 {
	copies := map[int32]int32{loop: exit}
	var redirect func(pc int32) int32
	redirect = func(pc int32) int32 {
		if to, ok := copies[pc]; ok {
			return to
		}
		if c.budget < 0 {
			return pc
		}
		inst := c.prog.Insts[pc]
		switch inst.Op {
		case Char, Run, Match, Return, Accept:
			return pc
		case Split, If:
			inst.Next = redirect(inst.Next)
			inst.Alt = redirect(inst.Alt)
		case Backref, Atomic, Call:
			inst.Alt = redirect(inst.Alt)
		default:
			inst.Next = redirect(inst.Next)
		}
		to := pc
		if inst != c.prog.Insts[pc] {
			to = c.emit(inst)
		}
		copies[pc] = to
		return to
	}
	return redirect(body)
}

// run compiles a greedy repeat of one character as one instruction, if the program is for the
// backtracker. That steps back over whole characters, which stray bytes would confuse.
func (c *compiler) run(n *syntax.Node, exit int32) (entry int32, ok bool) {
	if c.purpose != Backtrack || n.Lazy && n.Min != n.Max || n.Max == 0 || n.Max == 1 {
		return 0, false
	}
	body := n.Subs[0]
	if set, single := body.OneChar(c.tree.Encoding); !single || set.HasStrays() {
		return 0, false
	}
	c.prog.Runs = append(c.prog.Runs, Repeat{Set: c.appendSets(nil, body)[0], Min: max(n.Min, 1), Max: n.Max})
	entry = c.emit(Inst{Op: Run, Arg: int32(len(c.prog.Runs) - 1), Next: exit})
	if n.Min == 0 {
		entry = c.emit(Inst{Op: Split, Next: entry, Alt: exit})
	}
	return entry, true
}
