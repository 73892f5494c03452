// Package syntax parses grep's four pattern languages into one kind of tree.
//
// The standard library's regexp/syntax cannot hold that tree: it has no
// back-references, look-around, \< or Unicode word boundaries, no way to name a
// byte that is not UTF-8, and it stops counting at 1,000.
package syntax

import "github.com/sgrep/sgrep/search/internal/charset"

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
)

// Unbounded is the Max of a repeat with no upper limit.
const Unbounded = -1

// A Node is a regular expression.
type Node struct {
	Op        Op
	Fold      charset.Fold
	Lazy      bool
	Assertion Assertion
	Group     int32
	Min, Max  int32
	height    int32 // of the tree below
	Text      string
	Set       charset.Set
	Subs      []*Node
}

// A Tree is a list of patterns, parsed.
type Tree struct {
	Root     *Node
	Encoding charset.Encoding
	CodePage charset.CodePage
	Words    charset.Repertoire // what assertions take for a word character
	Groups   int                // the highest group number
	Ordered  bool               // prefer the first match at a position, not the longest
	Size     int                // the patterns' length in bytes
	Warnings []string

	// Whether a pattern spells such a character out, and does not just have
	// it in a class.
	NamesCR, NamesUpper bool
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

// Between returns a node that matches as n does, where before holds at the
// start of the match and after at its end.
func (n *Node) Between(before, after Assertion) *Node {
	return parent(Concat, assert(before), n, assert(after))
}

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

// width returns the number of characters that n matches, if that is fixed.
// groups has the widths of the groups that are known to have one.
func (n *Node) width(enc charset.Encoding, groups map[int32]int) (chars int, fixed bool) {
	switch n.Op {
	case Literal:
		for range enc.Chars(n.Text) {
			chars++
		}
	case Class:
		chars = 1
	case Backref:
		chars, fixed = groups[n.Group]
		return chars, fixed
	case Concat, Capture, Atomic, Alternate, Repeat:
		for i, sub := range n.Subs {
			w, ok := sub.width(enc, groups)
			switch {
			case !ok, n.Op == Alternate && i > 0 && w != chars, n.Op == Repeat && n.Min != n.Max:
				return 0, false
			case n.Op == Alternate:
				chars = w
			case n.Op == Repeat:
				chars = w * int(n.Min)
			default:
				chars += w
			}
			if chars > MaxCount {
				return 0, false
			}
		}
	default:
	}
	return chars, true
}
