// Package nfa compiles a pattern's tree into a nondeterministic automaton over
// characters, which the lazy DFA and the backtracker both run.
package nfa

import (
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// An Op is the kind of an instruction.
type Op uint8

// The instructions. Each goes on at Next unless it says otherwise.
const (
	Match  Op = iota // succeed
	Char             // consume a character of Sets[Arg]
	Split            // try Next, then Alt
	Assert           // check Assertions[Arg]

	// Only programs for the backtracker have the rest.

	Run     // consume as many characters as Runs[Arg] allows, and then ever fewer
	Open    // note where group Arg starts; group 0 is the whole match
	Close   // note that group Arg ends
	Backref // consume what group Arg matched; go on at Alt if that is empty
	Atomic  // consume the first match of the program at Arg; go on at Alt if that is empty
	Look    // check that the program at Arg matches
	NotLook // check that it does not
	Retreat // move back by Arg characters

	SearchStart // check that the search began here
	If          // go on at Next if the program at Arg matches, and else at Alt
	GroupSet    // check that group Arg has matched
	InCall      // check that the innermost call is to group Arg, which may be syntax.AnyGroup
	Call        // run Subroutines[Arg]; go on at Alt if that consumes nothing
	Return      // go on after the innermost call; unless Arg is 0, never come back into it
	Accept      // succeed, as the program of an atomic group
	Accepted    // go on at Alt if the atomic group before this one ended with Accept
	Control     // note Verb for a failure to come back to; Arg is its mark, or for Then its Branch
	Branch      // note that an alternative of choice Arg starts
	Scope       // note that pattern Arg starts, unless its verbs have ruled that out
)

// An Inst is one instruction.
type Inst struct {
	Op        Op
	Fold      charset.Fold // for Backref
	Verb      syntax.Verb  // for Control
	Next, Alt int32
	Arg       int32
}

// A Subroutine is a copy of the inside of a group, which ends with Return.
type Subroutine struct{ Entry, Group int32 }

// A Repeat is a greedy repeat of one character of Sets[Set]. Its Min is at least 1, and its Max
// may be [syntax.Unbounded].
type Repeat struct{ Set, Min, Max int32 }

// A Program is an automaton. Every cycle in it consumes a character, so nothing
// that runs it has to guard against repeats of the empty string. It is immutable.
type Program struct {
	Insts       []Inst
	Start       int32
	Sets        []charset.Set
	Assertions  []syntax.Assertion
	Runs        []Repeat
	Subroutines []Subroutine
	Scopes      int
	Groups      int
	Encoding    charset.Encoding
	Accents     bool // whether Backref and Retreat ignore them
	CRLF        bool // whether Retreat counts that as one character

	// The characters that count as syntax.Word and syntax.Stray, if an assertion needs them.
	Word, Strays charset.Set

	// Anchored tells that a match can only start where the line does.
	Anchored bool
}

// Side returns what the character r is to an assertion.
func (p *Program) Side(r rune) syntax.Side {
	switch {
	case r == '\n':
		return syntax.Newline
	case r == '\r':
		return syntax.Return
	case p.Word.Has(r):
		return syntax.Word
	case p.Strays.Has(r):
		return syntax.Stray
	}
	return syntax.Other
}

// SideBefore returns the side that the last character of text makes.
func (p *Program) SideBefore(text []byte) syntax.Side {
	if len(text) == 0 {
		return syntax.Edge
	}
	r, _ := p.Encoding.DecodeLast(text)
	return p.Side(r)
}

// SideAfter returns the side that the first character of text makes.
func (p *Program) SideAfter(text []byte) syntax.Side {
	if len(text) == 0 {
		return syntax.Edge
	}
	r, _ := p.Encoding.Decode(text)
	return p.Side(r)
}

// anchored reports whether every path from the start meets an assertion that
// needs the start of the line before it meets anything else.
func (p *Program) anchored() bool {
	seen := make(map[int32]bool)
	for todo := []int32{p.Start}; len(todo) > 0; {
		pc := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if seen[pc] {
			continue
		}
		seen[pc] = true
		switch inst := p.Insts[pc]; inst.Op {
		case Split:
			todo = append(todo, inst.Next, inst.Alt)
		case Assert:
			if p.Assertions[inst.Arg]&^syntax.LineStart != 0 {
				todo = append(todo, inst.Next)
			}
		case Open, Close, Look, NotLook, Scope:
			todo = append(todo, inst.Next)
		default:
			return false
		}
	}
	return true
}
