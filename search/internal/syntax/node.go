package syntax

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// An Op is the kind of a [Node].
type Op uint8

// The kinds of node, with the fields that each uses.
const (
	Concat     Op = iota // each of Subs in turn; with none, the empty string
	Alternate            // one of Subs, the first preferred; with none, nothing
	Literal              // the non-empty Text, under Fold
	Class                // one character of Set
	Assert               // the empty string where Assertion holds
	Repeat               // Subs[0] from Min to Max times, as few as possible if Lazy
	Capture              // Subs[0], remembered as group Group
	Backref              // what group Group matched, under Fold
	Atomic               // the first match of Subs[0], never given back
	Look                 // the empty string where Subs[0] matches
	NotLook              // the empty string where Subs[0] does not match
	Retreat              // a move back by Min characters, which starts a look-behind
	ResetStart           // the empty string, from which the match is reported: \K

	// Only Perl syntax has the rest.

	SearchStart // the empty string where the search for this match began: \G
	Call        // what Target.Subs[0] matches, which is group Group; the groups stay as they were
	If          // Subs[1] where Subs[0] matches, and else Subs[2]
	GroupSet    // the empty string, if group Group has matched
	InCall      // the empty string, if the innermost Call is to group Group, which may be AnyGroup
	Accept      // the end of the innermost Call or look-around, or of the match
	Control     // the empty string; Verb, with any name in Text, acts when a failure comes back to it
	Scope       // Subs[0], which is one whole pattern; its verbs do not affect the others
)

// AnyGroup is the Group of a condition that holds in any call.
const AnyGroup = -1

// A Verb says what is given up when a failure comes back to it.
type Verb uint8

// The verbs.
const (
	Mark       Verb = iota // nothing: it only names its position
	Then                   // the innermost alternative
	Prune                  // the match from this start
	Skip                   // the matches that start before it
	SkipToMark             // the matches that start before the latest Mark of its name
	Commit                 // all matches
)

// Unbounded is the Max of a repeat with no upper limit.
const Unbounded = -1

// A Node is a regular expression.
type Node struct {
	Op        Op
	Fold      charset.Fold
	Lazy      bool
	Verb      Verb
	Assertion Assertion
	Group     int32
	Min, Max  int32
	height    int32 // of the tree below
	Text      string
	Set       charset.Set
	Subs      []*Node
	Target    *Node // the group that a Call or Backref is to; it is not part of the tree below
}

func parent(op Op, subs ...*Node) *Node {
	node := &Node{Op: op, Subs: subs}
	for _, sub := range subs {
		node.height = max(node.height, sub.height+1)
	}
	return node
}

// join makes a Concat or an Alternate, unless one node can stand for itself.
func join(op Op, subs []*Node) *Node {
	if len(subs) == 1 {
		return subs[0]
	}
	return parent(op, subs...)
}

func class(set charset.Set) *Node { return &Node{Op: Class, Set: set} }

func assert(a Assertion) *Node { return &Node{Op: Assert, Assertion: a} }

// NeedsBacktracking reports whether no automaton can tell where n matches.
func (n *Node) NeedsBacktracking() bool {
	return n.Uses(Backref, Atomic, Look, NotLook) || n.HasControlFlow()
}

// HasControlFlow reports whether the way through n depends on more than the text and the groups'
// contents. Then a failure at one start tells nothing about another.
func (n *Node) HasControlFlow() bool { return n.Uses(SearchStart, Call, If, Accept, Control) }

// Uses reports whether the tree has a node of any of the given kinds.
func (n *Node) Uses(ops ...Op) bool {
	for _, op := range ops {
		if n.Op == op {
			return true
		}
	}
	for _, sub := range n.Subs {
		if sub.Uses(ops...) {
			return true
		}
	}
	return false
}

// Has reports whether n or a node below it passes a test.
func (n *Node) Has(test func(*Node) bool) bool {
	return test(n) || slices.ContainsFunc(n.Subs, func(sub *Node) bool { return sub.Has(test) })
}
