package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// LineEdges returns the assertions for the start and the end of a line.
func (t *Tree) LineEdges() (start, end Assertion) {
	if t.Language.OfRipgrep() {
		return t.lineStart, t.lineEnd
	}
	if t.Multiline {
		return multilineStart, multilineEnd
	}
	return LineStart, LineEnd
}

// SeesOtherLines reports whether n can match a newline, or tell it from the edge of the text.
func (n *Node) SeesOtherLines() bool {
	switch n.Op {
	case Literal:
		return strings.Contains(n.Text, "\n")
	case Class:
		return n.Set.Has('\n')
	case Assert:
		a := n.Assertion
		return a.Holds(Edge, Other) != a.Holds(Newline, Other) || a.Holds(Other, Edge) != a.Holds(Other, Newline)
	default:
		return slices.ContainsFunc(n.Subs, (*Node).SeesOtherLines)
	}
}

// KeepWithinLines makes a multiline tree that sees no other lines an ordinary one.
func (t *Tree) KeepWithinLines() {
	start, end := t.LineEdges()
	t.Multiline = false
	t.rewrite(func(leaf *Node) *Node {
		switch {
		case leaf.Op == Assert && leaf.Assertion == start:
			return assert(LineStart)
		case leaf.Op == Assert && leaf.Assertion == end:
			return assert(LineEnd)
		}
		return leaf
	})
}

// AllowCRLF makes a multiline tree take CRLF for one newline. A $ then consumes the CR.
func (t *Tree) AllowCRLF() {
	text := func(s string) *Node { return &Node{Op: Literal, Text: s} }
	newline := func() *Node { return parent(Alternate, text("\n"), text("\r\n")) }
	t.JoinsCRLF = true
	t.Size *= 2
	t.rewrite(func(leaf *Node) *Node {
		switch {
		case leaf.Op == Assert && leaf.Assertion == multilineEnd:
			return parent(Alternate, leaf, parent(Concat, text("\r"), assert(beforeNewline)))
		case leaf.Op == Class && (leaf.Set.Has('\n') || leaf.Set.Has('\r')):
			ways := []*Node{class(leaf.Set.Minus(charset.Of('\r')))}
			if leaf.Set.Has('\n') {
				ways = append(ways, text("\r\n"))
			}
			if leaf.Set.Has('\r') {
				ways = append(ways, parent(Concat, text("\r"), assert(always&^beforeNewline)))
			}
			return parent(Alternate, ways...)
		case leaf.Op == Literal && strings.Contains(leaf.Text, "\n"):
			var items []*Node
			for line := range strings.SplitSeq(leaf.Text, "\n") {
				if line != "" {
					items = append(items, &Node{Op: Literal, Text: line, Fold: leaf.Fold})
				}
				items = append(items, newline())
			}
			return parent(Concat, items[:len(items)-1]...)
		}
		return leaf
	})
}

// Behind returns how many bytes before its start a match of n may look at.
func (n *Node) Behind() (bytes int) {
	const perChar = 4 * utf8.UTFMax // with room for accents
	if n.Op == Retreat {
		return perChar * int(n.Min)
	}
	for _, sub := range n.Subs {
		bytes += sub.Behind()
	}
	return bytes
}

// Commits reports whether n has (*COMMIT).
func (n *Node) Commits() bool {
	return n.Op == Control && n.Verb == Commit || slices.ContainsFunc(n.Subs, (*Node).Commits)
}
