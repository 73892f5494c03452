package dfa

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A goal says which match a machine is after.
type goal uint8

const (
	anyMatch     goal = iota // whichever ends first
	firstMatch               // the leftmost, and of those the one that the pattern prefers
	longestMatch             // the leftmost, and of those the longest
)

func leftmost(ordered bool) goal {
	if ordered {
		return firstMatch
	}
	return longestMatch
}

// groupMark separates the threads that started at different positions, for longestMatch.
const groupMark = -1

// A state is a list of threads, best first, with all else that decides their future.
type state struct {
	header
	threads []int32
}

type header struct {
	// failed is the number of threads, at the front, that are known never to
	// match. Of two threads at one instruction only the first is kept, so any other
	// thread that reaches the instruction of a failed one is dropped. See [Spanner].
	failed int32

	before     syntax.Side // what the last character was
	searching  bool        // whether a new thread starts at each position
	partialLen uint8       // the number of bytes in partial
	partial    [utf8.UTFMax - 1]byte
}

// alive reports whether any match can still be found from s.
func (s *state) alive() bool { return s.searching || len(s.threads) > int(s.failed) }

// markFailed makes s the start of a new search, with all its threads known to fail.
func (s *state) markFailed() {
	s.threads = slices.DeleteFunc(s.threads, func(pc int32) bool { return pc == groupMark })
	slices.Sort(s.threads)
	s.failed = int32(len(s.threads))
	s.searching = true
}

// A stepper works out transitions by moving threads.
type stepper struct {
	prog  *nfa.Program
	goal  goal
	ready []int32  // scratch for follow
	stack []int32  // scratch for add
	seen  []uint32 // seen[pc] == round: pc is in the list being built
	round uint32
}

func (m *stepper) newRound() {
	m.round++
	if m.round == 0 {
		clear(m.seen)
		m.round = 1
	}
}

// follow moves the threads of s through all that consumes nothing, given what
// comes next, so that each is at a Char. It reports whether one reaches Match,
// and then drops those that could only give a worse match.
func (m *stepper) follow(s *state, after syntax.Side) (matched bool) {
	m.newRound()
	m.ready = m.ready[:0]
	for _, pc := range s.threads[:s.failed] {
		m.add(pc, s.before, after)
	}
	failed := len(m.ready)
	for _, pc := range s.threads[s.failed:] {
		if matched && (pc == groupMark || m.goal != longestMatch) {
			break
		}
		if pc == groupMark {
			m.ready = append(m.ready, groupMark)
		} else if m.add(pc, s.before, after) {
			matched = true
		}
	}
	if s.searching && !matched {
		if m.goal == longestMatch {
			m.ready = append(m.ready, groupMark)
		}
		matched = m.add(m.prog.Start, s.before, after)
	}
	s.searching = s.searching && !matched && !m.prog.Anchored
	s.threads, m.ready = m.ready, s.threads
	s.failed = int32(failed)
	return matched
}

// add appends to m.ready the Char instructions that pc leads to, in the order
// of preference, and reports whether it leads to Match.
func (m *stepper) add(pc int32, before, after syntax.Side) (matched bool) {
	m.stack = append(m.stack[:0], pc)
	for len(m.stack) > 0 {
		pc = m.stack[len(m.stack)-1]
		m.stack = m.stack[:len(m.stack)-1]
		if m.seen[pc] == m.round {
			continue
		}
		m.seen[pc] = m.round
		switch inst := &m.prog.Insts[pc]; inst.Op {
		case nfa.Char:
			m.ready = append(m.ready, pc)
		case nfa.Split:
			m.stack = append(m.stack, inst.Alt, inst.Next)
		case nfa.Assert:
			if m.prog.Assertions[inst.Arg].Holds(before, after) {
				m.stack = append(m.stack, inst.Next)
			}
		default: // Match
			matched = true
			if m.goal != longestMatch {
				return true
			}
		}
	}
	return matched
}

// step moves s over the character r, and reports whether a match ends before it.
func (m *stepper) step(s *state, r rune) (matched bool) {
	side := m.prog.Side(r)
	matched = m.follow(s, side)
	s.before = side
	m.newRound()
	failed := m.consume(s.threads[:0], s.threads[:s.failed], r)
	s.threads = m.consume(failed, s.threads[s.failed:], r)
	s.failed = int32(len(failed))
	return matched
}

// consume appends to moved the threads that take r, moved on. Where their order
// means nothing it sorts them, so that equal states look equal.
func (m *stepper) consume(moved, threads []int32, r rune) []int32 {
	start := len(moved)
	group := start
	endGroup := func() {
		if m.goal != firstMatch {
			slices.Sort(moved[group:])
		}
	}
	for _, pc := range threads {
		if pc == groupMark {
			if len(moved) > group {
				endGroup()
				moved = append(moved, groupMark)
				group = len(moved)
			}
			continue
		}
		if inst := &m.prog.Insts[pc]; m.seen[inst.Next] != m.round && m.prog.Sets[inst.Arg].Has(r) {
			m.seen[inst.Next] = m.round
			moved = append(moved, inst.Next)
		}
	}
	endGroup()
	if len(moved) == group && group > start {
		return moved[:group-1] // no groupMark at the end
	}
	return moved
}
