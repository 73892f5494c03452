// Package backtrack matches the patterns that no automaton can: those with
// back-references, look-around, atomic groups or \K.
//
// It tries one way through the program after another, which can take
// exponential time, so each line has a limit. The limit counts steps and not
// seconds: whether a line is given up on must not depend on the machine's load.
package backtrack

import (
	"bytes"
	"fmt"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// The limits for one line.
const (
	MaxLine    = 4 << 20     // bytes
	MaxSteps   = 200_000_000 // about a second
	MaxChoices = 1 << 18     // remembered at a time; a run such as .* counts as one
)

// The errors for a line that is past a limit.
var (
	ErrLineTooLong = fmt.Errorf("the line is too long for a pattern that needs backtracking: the limit is %d MiB", MaxLine>>20)
	errSteps       = fmt.Errorf("backtracking takes too long: the limit is %d million steps a line", MaxSteps/1_000_000)
	errChoices     = fmt.Errorf("backtracking goes too deep: the limit is %d open choices", MaxChoices)
)

// Each group has three slots. Its start is kept in slotOpened until it closes, so
// that a back-reference inside the group sees the previous iteration.
const (
	slotStart = iota
	slotEnd
	slotOpened
	slotsPerGroup
)

// A frame on the stack is a choice to come back to: go on at pc, from each
// character boundary between hi and lo in turn. With a negative pc it is a slot
// to restore on the way there: slots[^pc] = lo.
type frame struct{ pc, lo, hi int32 }

// A Matcher runs a program over one line at a time.
type Matcher struct {
	prog  *nfa.Program
	line  []byte
	slots []int32
	stack []frame
	steps int // left for this line
	err   error
}

// New returns a matcher for a program compiled for [nfa.Backtrack].
func New(prog *nfa.Program) *Matcher {
	return &Matcher{prog: prog, slots: make([]int32, slotsPerGroup*(prog.Groups+1))}
}

// Reset begins with a new line, of at most MaxLine bytes.
func (m *Matcher) Reset(line []byte) {
	m.line = line
	m.steps = MaxSteps
	m.err = nil
}

// Shrink frees the stack and the line.
func (m *Matcher) Shrink() {
	m.stack = nil
	m.line = nil
}

// A Goal says which of the matches that start at one position is wanted. A goal of
// zero or more is an end position: it asks for the preferred match that ends there.
type Goal int

// The goals that are not positions.
const (
	Preferred Goal = -1
	Longest   Goal = -2
)

// Group returns where a group of the last match is, or -1, -1 if it took no part.
// It is of no use after a search for the Longest.
func (m *Matcher) Group(n int) (start, end int) {
	return int(m.slots[slotsPerGroup*n+slotStart]), int(m.slots[slotsPerGroup*n+slotEnd])
}

// Find returns the leftmost match that starts at from or later, or -1, -1.
func (m *Matcher) Find(from int, goal Goal) (start, end int, err error) {
	for i := range m.slots {
		m.slots[i] = -1
	}
	start = from
	for m.err == nil && (start == 0 || !m.prog.Anchored) {
		m.stack = m.stack[:0]
		m.slots[slotOpened] = int32(start)
		end = m.run(m.prog.Start, start, goal)
		if end >= 0 && m.err == nil {
			return int(m.slots[slotOpened]), end, nil
		}
		if start == len(m.line) {
			break
		}
		_, size := m.prog.Encoding.Decode(m.line[start:])
		start += size
	}
	return -1, -1, m.err
}

// run returns the end of a match of the code at pc from pos, or -1. After a
// failure the stack and the slots are as they were.
func (m *Matcher) run(pc int32, pos int, goal Goal) (end int) {
	base := len(m.stack)
	end = -1
	for m.err == nil {
		m.steps--
		if m.steps < 0 {
			m.err = errSteps
			break
		}
		inst := &m.prog.Insts[pc]
		oldPos := pos
		pc = inst.Next
		switch inst.Op {
		case nfa.Char:
			pos = m.char(m.prog.Sets[inst.Arg], pos)
		case nfa.Split:
			m.pushChoice(base, inst.Alt, pos)
		case nfa.Match:
			if goal == Preferred || goal == Goal(pos) || goal == Longest && pos == len(m.line) {
				return pos
			}
			if goal == Longest {
				end = max(end, pos)
			}
			pos = -1
		case nfa.Backref, nfa.Atomic:
			pos = m.consume(inst, pos)
			if pos == oldPos {
				pc = inst.Alt
			}
		default:
			pos = m.runZeroWidth(inst, pos)
		}
		if pos < 0 {
			pc, pos = m.popChoice(base)
			if pos < 0 {
				return end
			}
		}
	}
	return -1
}

// char returns the position after a character of set at pos, or -1.
func (m *Matcher) char(set charset.Set, pos int) int {
	if pos < len(m.line) {
		if r, size := m.prog.Encoding.Decode(m.line[pos:]); set.Has(r) {
			return pos + size
		}
	}
	return -1
}

// consume returns the position after a Backref or an Atomic at pos, or -1.
func (m *Matcher) consume(inst *nfa.Inst, pos int) int {
	if inst.Op == nfa.Atomic {
		return m.runAtomic(inst.Arg, pos)
	}
	group := m.slots[slotsPerGroup*inst.Arg:]
	if group[slotEnd] < 0 {
		return -1
	}
	want := m.line[group[slotStart]:group[slotEnd]]
	if inst.Fold == charset.NoFold {
		m.steps -= len(want) / 64
		if bytes.HasPrefix(m.line[pos:], want) {
			return pos + len(want)
		}
		return -1
	}
	for len(want) > 0 && pos < len(m.line) {
		a, wantSize := m.prog.Encoding.Decode(want)
		b, size := m.prog.Encoding.Decode(m.line[pos:])
		if !inst.Fold.Equal(a, b) {
			break
		}
		want = want[wantSize:]
		pos += size
		m.steps--
	}
	if len(want) > 0 {
		return -1
	}
	return pos
}

// runZeroWidth carries out an instruction that consumes nothing. It returns the
// position to go on from, or -1.
func (m *Matcher) runZeroWidth(inst *nfa.Inst, pos int) int {
	ok := true
	group := slotsPerGroup * inst.Arg
	switch inst.Op {
	case nfa.Assert:
		ok = syntax.Assertion(inst.Arg).Holds(m.prog.SideBefore(m.line[:pos]), m.prog.SideAfter(m.line[pos:]))
	case nfa.Open:
		m.setSlot(group+slotOpened, int32(pos))
	case nfa.Close:
		m.setSlot(group+slotStart, m.slots[group+slotOpened])
		m.setSlot(group+slotEnd, int32(pos))
	case nfa.Look, nfa.NotLook:
		ok = (m.runAtomic(inst.Arg, pos) >= 0) == (inst.Op == nfa.Look)
	default: // Retreat
		for n := inst.Arg; n > 0; n-- {
			m.steps--
			if pos == 0 {
				return -1
			}
			pos = m.previous(pos)
		}
	}
	if !ok {
		return -1
	}
	return pos
}

func (m *Matcher) previous(pos int) int {
	_, size := m.prog.Encoding.DecodeLast(m.line[:pos])
	return pos - size
}

// runAtomic runs the code at pc to its first match, and drops the choices that it left open.
func (m *Matcher) runAtomic(pc int32, pos int) (end int) {
	kept := len(m.stack)
	end = m.run(pc, pos, Preferred)
	for _, f := range m.stack[kept:] {
		if f.pc < 0 {
			m.stack[kept] = f
			kept++
		}
	}
	m.stack = m.stack[:kept]
	return end
}

func (m *Matcher) push(f frame) {
	if len(m.stack) == MaxChoices {
		m.err = errChoices
		return
	}
	m.stack = append(m.stack, f)
}

func (m *Matcher) setSlot(slot, value int32) {
	m.push(frame{pc: ^slot, lo: m.slots[slot]})
	m.slots[slot] = value
}

func (m *Matcher) pushChoice(base int, pc int32, pos int) {
	if n := len(m.stack); n > base && pos > 0 {
		if top := &m.stack[n-1]; top.pc == pc && int(top.hi) == m.previous(pos) {
			top.hi = int32(pos)
			return
		}
	}
	m.push(frame{pc: pc, lo: int32(pos), hi: int32(pos)})
}

// popChoice returns the latest choice above base, or pos -1.
func (m *Matcher) popChoice(base int) (pc int32, pos int) {
	for n := len(m.stack); n > base; n-- {
		top := &m.stack[n-1]
		if top.pc < 0 {
			m.slots[^top.pc] = top.lo
			continue
		}
		pc = top.pc
		pos = int(top.hi)
		if top.hi > top.lo {
			top.hi = int32(m.previous(pos))
		} else {
			n--
		}
		m.stack = m.stack[:n]
		return pc, pos
	}
	m.stack = m.stack[:base]
	return 0, -1
}
