package strset

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// A trie has a node for each prefix of its strings. When case is ignored, all
// spellings of a character lead to the same node, even if their lengths differ.
type trie struct {
	nodes []node
	edges []edge // edges[0] is unused, so that 0 can end a list
}

type node struct {
	edges  int32 // the first of its list of edges
	depth  int32 // the length of the prefix's longest spelling, in bytes
	chars  int32 // if the prefix is one of the strings, its length in characters
	fail   int32 // the node of the prefix's longest proper suffix that has one
	output int32 // the first node on the way along fail, from here, that ends a string
}

type edge struct {
	to, sibling int32
	label       byte
}

func (t *trie) child(from int32, label byte) int32 {
	for e := t.nodes[from].edges; e != 0; e = t.edges[e].sibling {
		if t.edges[e].label == label {
			return t.edges[e].to
		}
	}
	return 0
}

// descend follows an edge. If it is missing, it is made to lead to the given
// node, or if that is 0, to a new one.
func (t *trie) descend(from int32, label byte, to int32) int32 {
	if child := t.child(from, label); child != 0 {
		return child
	}
	if to == 0 {
		to = int32(len(t.nodes))
		t.nodes = append(t.nodes, node{})
	}
	t.edges = append(t.edges, edge{to: to, sibling: t.nodes[from].edges, label: label})
	t.nodes[from].edges = int32(len(t.edges) - 1)
	t.nodes[to].depth = max(t.nodes[to].depth, t.nodes[from].depth+1)
	return to
}

func (t *trie) insert(s string, enc charset.Encoding, fold charset.Fold) {
	var (
		at, chars int32
		variants  [4]rune
		spelling  [utf8.UTFMax]byte
	)
	for r := range enc.Chars(s) {
		next := int32(0)
		for _, variant := range fold.Variants(variants[:0], r) {
			bytes := enc.Append(spelling[:0], variant)
			from := at
			for _, c := range bytes[:len(bytes)-1] {
				from = t.descend(from, c, 0)
			}
			next = t.descend(from, bytes[len(bytes)-1], next)
		}
		at = next
		chars++
	}
	t.nodes[at].chars = chars
}

// sortByDepth numbers the nodes in breadth-first order. A node's fail node
// then comes before it, and the most visited nodes come first.
func (t *trie) sortByDepth() {
	sorted := append(make([]node, 0, len(t.nodes)), t.nodes[0])
	number := make([]int32, len(t.nodes))
	for i := 0; i < len(sorted); i++ {
		for e := sorted[i].edges; e != 0; e = t.edges[e].sibling {
			to := t.edges[e].to
			if number[to] == 0 {
				number[to] = int32(len(sorted))
				sorted = append(sorted, t.nodes[to])
			}
			t.edges[e].to = number[to]
		}
	}
	t.nodes = sorted
}
