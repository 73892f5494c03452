package syntax

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// HasPartOfChar reports whether the tree has a stray byte that valid characters have too, or else may match inside one.
func (t *Tree) HasPartOfChar() bool {
	return t.Encoding == charset.UTF8 && (t.splitsChars || t.Root.Has(spellsPartOfChar))
}

func spellsPartOfChar(n *Node) bool {
	if n.Op == Literal && !utf8.ValidString(n.Text) {
		for r := range charset.UTF8.Chars(n.Text) {
			if charset.IsStray(r) && r <= charset.Stray(0xf4) {
				return true
			}
		}
	}
	return false
}

// SpellInBytes turns a tree for UTF-8 into one for bytes, in which each character is spelled out.
// A stray byte then also matches inside a character, as it does in a plain string.
func (t *Tree) SpellInBytes() {
	t.rewrite(func(leaf *Node) *Node {
		switch {
		case leaf.Op == Class:
			if bytes, ok := leaf.Set.AsBytes(); ok {
				return class(bytes)
			}
			return parent(Alternate, byteSequences(leaf.Set)...)
		case leaf.Op == Literal && leaf.Fold.Encoding() == charset.UTF8:
			var items []*Node
			for r := range charset.UTF8.Chars(leaf.Text) {
				items = append(items, join(Alternate, byteSequences(leaf.Fold.Set(r))))
			}
			return parent(Concat, items...)
		case leaf.Op == Assert && leaf.Assertion.SeesWords() && t.Words != charset.ASCII:
			return lookAtSides(leaf.Assertion, t.WordChars(), t.Strays())
		}
		return leaf
	})
	t.Encoding = charset.Bytes
	t.IgnoresAccents = false
}

// byteSequences returns nodes that together match the characters of a set, each a Concat of classes.
func byteSequences(set charset.Set) (sequences []*Node) {
	sameLength := charset.Set{{Lo: 0, Hi: 0x7f}, {Lo: 0x80, Hi: 0x7ff}, {Lo: 0x800, Hi: 0xffff}, {Lo: 0x10000, Hi: utf8.MaxRune}}
	for _, span := range set {
		for _, part := range sameLength {
			if lo, hi := max(span.Lo, part.Lo), min(span.Hi, part.Hi); lo <= hi {
				sequences = appendSequences(sequences, lo, hi)
			}
		}
	}
	return sequences
}

// appendSequences splits a range until each of its bytes varies whatever the others are.
func appendSequences(sequences []*Node, lo, hi rune) []*Node {
	first, last := charset.UTF8.Append(nil, lo), charset.UTF8.Append(nil, hi)
	for tail := 1; tail < len(first); tail++ {
		switch low := rune(1)<<(6*tail) - 1; { // the bits that so many last bytes hold
		case lo|low == hi|low:
		case lo&low != 0:
			return appendSequences(appendSequences(sequences, lo, lo|low), (lo|low)+1, hi)
		case hi&low != low:
			return appendSequences(appendSequences(sequences, lo, hi&^low-1), hi&^low, hi)
		}
	}
	bytes := make([]*Node, len(first))
	for i := range bytes {
		bytes[i] = class(charset.Set{{Lo: rune(first[i]), Hi: rune(last[i])}})
	}
	return append(sequences, parent(Concat, bytes...))
}

// lookAtSides returns look-arounds for an assertion about words.
func lookAtSides(a Assertion, words, strays charset.Set) *Node {
	sides := []Side{Word, Stray, Other}
	var ways []*Node
	for _, before := range sides {
		for _, after := range sides {
			if a.Holds(before, after) {
				ways = append(ways, parent(Concat, lookAtSide(before, words, strays, lookBehind), lookAtSide(after, words, strays, lookAhead)))
			}
		}
	}
	return parent(Alternate, ways...)
}

func lookAtSide(side Side, words, strays charset.Set, look func(charset.Set) *Node) *Node {
	word := look(words)
	stray := parent(Concat, look(strays), parent(NotLook, look(charset.UTF8.All())))
	switch side {
	case Word:
		return word
	case Stray:
		return stray
	default:
		return parent(NotLook, parent(Alternate, word, stray))
	}
}

func lookAhead(set charset.Set) *Node { return parent(Look, parent(Alternate, byteSequences(set)...)) }

func lookBehind(set charset.Set) *Node {
	var byLength [utf8.UTFMax][]*Node
	for _, sequence := range byteSequences(set) {
		byLength[len(sequence.Subs)-1] = append(byLength[len(sequence.Subs)-1], sequence)
	}
	var branches []*Node
	for i, sequences := range byLength {
		branches = append(branches, parent(Concat, &Node{Op: Retreat, Min: int32(i + 1)}, parent(Alternate, sequences...)))
	}
	return parent(Look, parent(Alternate, branches...))
}
