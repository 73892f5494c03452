// Package backtrack matches the patterns that no automaton can: those with
// back-references, look-around, atomic groups, \K, conditions, calls or verbs.
//
// It tries one way through the program after another, which can take
// exponential time, so each line has a limit. The limit counts steps and not
// seconds: whether a line is given up on must not depend on the machine's load.
//
// Most choices never need trying, as the next byte rules out all but one way. So the program
// that it runs has, with each instruction, the bytes that can come next.
package backtrack

import (
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/starts"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A Program is what all matchers of a pattern share. It is immutable.
type Program struct {
	source      *nfa.Program
	insts       []inst // under the addresses of the source
	start       int32
	subroutines []nfa.Subroutine
	starts      *starts.Plan
	sides       [256]syntax.Side // of the bytes that tell, and syntax.Sides for the others
	groups      int              // the highest that is kept

	// multiline tells that the starts share their steps. Ordinary searches then come nearer to the
	// limit, so a vector scan counts for fewer steps and a look-around for more, in line with their time.
	multiline bool
}

type op uint8

// The instructions. Those without a comment are as in package nfa.
const (
	opMatch op = iota
	opText     // consume text
	opChar
	opRun           // consume from min to max characters of class, and give them back as giveBack says
	opLoop          // a split that first passes over the characters for which it could only go round
	opLoopToBackref // an opLoop for a lazy repeat, that stops where the back-reference after it may start
	opSeek          // a split for class* before text, that goes straight to each occurrence of the text
	opSplit
	opAssert
	opOpen
	opClose
	opBackref
	opAtomic
	opLook   // check that the code at arg matches, or if negated, that it does not
	opAhead  // likewise for text or a character of class
	opBehind // likewise for such before the position
	opRetreat

	// The rest are for control flow, in the order of package nfa.

	opSearchStart
	opIf
	opGroupSet
	opInCall
	opCall
	opReturn
	opAccept
	opAccepted
	opControl
	opBranch
	opScope
)

// A giveBack says when a shorter run could lead to a match that the longest does not.
type giveBack uint8

const (
	never giveBack = iota
	unlessASCII
	always
)

type inst struct {
	op       op
	negated  bool
	giveBack giveBack
	fold     charset.Fold
	verb     syntax.Verb

	next, alt int32
	arg       int32
	min, max  int32

	first   *guard // what must come next for the code from here on to match
	leading int32  // the group whose text must come next, or 0
	class   *class
	text    []byte
	scan    *skip.Scan // for the text of an opSeek in a multiline program
}

// A guard tells for each byte, and for the end of the line, whether it may come next.
type guard [endOfLine + 1]bool

const endOfLine = 256

// A class is a set of characters.
type class struct {
	*charset.Table

	// Most classes that run long have all valid characters, or all but one of ASCII. A vector
	// scan finds where such a run ends.
	nearlyAll bool
	except    int // that character, or -1
}

// runSteps returns what it costs to find the end of a run of so many bytes.
func (c *class) runSteps(bytes int) int {
	switch {
	case !c.nearlyAll:
		return bytes / bytesPerStep
	case c.except >= 0:
		return bytes / vectorBytesPerStep
	}
	return 0
}

// sideTable returns the table for [Program.sides].
func sideTable(a *starts.Analysis) (table [256]syntax.Side) {
	for c := range table {
		table[c] = syntax.Sides
		for side := range syntax.Sides {
			if a.SidesOf(byte(c)) == 1<<side {
				table[c] = side
			}
		}
	}
	return table
}
