// Package syntax parses the pattern languages of grep and ripgrep into one kind of tree.
//
// The standard library's regexp/syntax cannot hold that tree: it has no
// back-references, look-around, \< or Unicode word boundaries, no way to name a
// byte that is not UTF-8, and it stops counting at 1,000.
package syntax

import "github.com/sgrep/sgrep/search/internal/charset"

// A Tree is a list of patterns, parsed.
type Tree struct {
	Root           *Node
	Language       Language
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

	// Whether a pattern spells out a CR, a capital or any character, and does not just have
	// it in a class.
	NamesCR, NamesUpper, NamesAny bool

	recursive          []*Node   // the Target of each pattern that calls itself
	splitsChars        bool      // whether a class or an assertion is about single bytes
	lineStart, lineEnd Assertion // what ^ and $ are in ripgrep's languages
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

// Strays returns the stray bytes that assertions set apart. For GNU grep those are the letters of
// Latin-1, which \b takes for part of a word and -w does not. For Rust's Unicode words they are all.
func (t *Tree) Strays() charset.Set {
	switch {
	case t.Words == charset.Rust:
		return charset.Bytes.All().AsStrays()
	case t.Ordered:
		return nil
	}
	return t.WordChars().AsStrays()
}

// WordEdges returns the assertions for the start and the end of a whole word, and the characters that
// they do not allow beside it.
func (t *Tree) WordEdges() (start, end Assertion, notBeside charset.Set) {
	if t.Words == charset.Rust {
		return rustStartHalf, rustEndHalf, charset.Union(t.Words.Word(), t.Strays())
	}
	return NotAfterWord, NotBeforeWord, t.Words.Word()
}

// OnlyFirstRoundEmpty reports whether the later rounds of an unbounded repeat must consume something.
// Otherwise a round that does not is the last.
func (t *Tree) OnlyFirstRoundEmpty() bool { return t.Language == Rust }

// With returns a tree like t that matches the given items, one after the other.
func (t *Tree) With(items []*Node) *Tree {
	part := *t
	part.Root = parent(Concat, items...)
	return &part
}
