// Package syntax parses grep's four pattern languages into one kind of tree.
//
// The standard library's regexp/syntax cannot hold that tree: it has no
// back-references, look-around, \< or Unicode word boundaries, no way to name a
// byte that is not UTF-8, and it stops counting at 1,000.
package syntax

import "github.com/sgrep/sgrep/search/internal/charset"

// A Tree is a list of patterns, parsed.
type Tree struct {
	Root           *Node
	Encoding       charset.Encoding
	CodePage       charset.CodePage
	Words          charset.Repertoire // what assertions take for a word character
	Groups         int                // the highest group number
	GroupsEach     []int              // of each pattern, in Perl syntax
	Named          []NamedGroup       // in the order of the patterns
	Ordered        bool               // prefer the first match at a position, not the longest
	IgnoresAccents bool               // see [Tree.AllowAccents]
	Size           int                // the patterns' length in bytes
	Multiline      bool               // whether it is for a whole text, in which a newline is a character
	JoinsCRLF      bool               // see [Tree.AllowCRLF]
	Warnings       []string

	// Whether a pattern spells such a character out, and does not just have
	// it in a class.
	NamesCR, NamesUpper bool

	recursive []*Node // the Target of each pattern that calls itself
}

// A NamedGroup is a group that has a name as well as a number.
type NamedGroup struct {
	Name    string
	Number  int
	Pattern int // its index in the list
}

// Restrict keeps only the matches at whose start before holds, and after at their end. As in
// GNU grep, that is part of the pattern that (?R) calls.
func (t *Tree) Restrict(before, after Assertion) {
	t.Root = parent(Concat, assert(before), t.Root, assert(after))
	for _, target := range t.recursive {
		target.Subs[0] = parent(Concat, assert(before), target.Subs[0], assert(after))
	}
}

// rewrite replaces each node without Subs, also in the patterns that (?R) calls.
func (t *Tree) rewrite(replace func(leaf *Node) *Node) {
	done := make(map[*Node]bool) // a node may be reached in more than one way
	var visit func(n *Node) *Node
	visit = func(n *Node) *Node {
		switch {
		case done[n]:
			return n
		case len(n.Subs) == 0:
			n = replace(n)
		default:
			for i, sub := range n.Subs {
				n.Subs[i] = visit(sub)
			}
		}
		done[n] = len(n.Subs) > 0
		return n
	}
	t.Root = visit(t.Root)
	for _, target := range t.recursive {
		visit(target)
	}
}

// folding returns the rule by which the tree's language ignores case.
func (t *Tree) folding() charset.Fold {
	switch {
	case t.Encoding == charset.Bytes:
		return t.CodePage.Fold()
	case t.Ordered:
		return charset.FoldSimple
	}
	return charset.FoldUpper
}

// With returns a tree like t that matches the given items, one after the other.
func (t *Tree) With(items []*Node) *Tree {
	part := *t
	part.Root = parent(Concat, items...)
	return &part
}
