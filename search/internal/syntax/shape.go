package syntax

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// OneChar returns the characters that n matches, if it always matches exactly one.
func (n *Node) OneChar(enc charset.Encoding) (set charset.Set, ok bool) {
	switch n.Op {
	case Class:
		return n.Set, true
	case Literal:
		r, size := enc.DecodeString(n.Text)
		return n.Fold.Set(r), size == len(n.Text)
	default:
		return nil, false
	}
}

// Items appends the nodes that n matches one after the other, without its groups.
func (n *Node) Items(items []*Node) []*Node {
	if n.Op != Concat && n.Op != Capture {
		return append(items, n)
	}
	for _, sub := range n.Subs {
		items = sub.Items(items)
	}
	return items
}

// EmptyAt returns where n matches the empty string. It must need no backtracking.
func (n *Node) EmptyAt() (a Assertion) {
	switch {
	case n.Op == Literal, n.Op == Class:
	case n.Op == Assert:
		a = n.Assertion
	case n.Op == Repeat && n.Min == 0:
		a = always
	case n.Op == Alternate:
		for _, sub := range n.Subs {
			a |= sub.EmptyAt()
		}
	default:
		a = always
		for i := 0; i < len(n.Subs) && a != 0; i++ {
			a &= n.Subs[i].EmptyAt()
		}
	}
	return a
}

// Consumes reports whether a match of n can be anything but empty.
func (n *Node) Consumes() bool {
	switch n.Op {
	case Literal, Class, Backref, Call:
		return true
	case Look, NotLook:
		return false
	default:
		return slices.ContainsFunc(n.Subs, (*Node).Consumes)
	}
}
