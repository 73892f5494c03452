package nfa

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A branch is an alternative that begins with some single characters.
type branch struct {
	sets []int32 // of those characters
	rest int32   // the code for what follows them
}

// alternate compiles a choice. Unless the order of the alternatives matters,
// those that begin alike share their beginning, as in a trie: with thousands of
// patterns, a DFA state then holds a few threads and not one for each.
func (c *compiler) alternate(subs []*syntax.Node, next int32) int32 {
	if c.tree.Ordered {
		return c.split(c.branches(subs, next))
	}
	branches := make([]branch, len(subs))
	for i, sub := range subs {
		items := []*syntax.Node{sub}
		if sub.Op == syntax.Concat {
			items = c.inOrder(sub.Subs)
		}
		for ; len(items) > 0 && (items[0].Op == syntax.Literal || items[0].Op == syntax.Class); items = items[1:] {
			branches[i].sets = c.appendSets(branches[i].sets, items[0])
		}
		branches[i].rest = c.sequence(items, next)
	}
	slices.SortFunc(branches, func(a, b branch) int { return slices.Compare(a.sets, b.sets) })
	return c.trie(branches, 0)
}

// trie compiles sorted branches whose first depth sets are equal and already compiled.
func (c *compiler) trie(branches []branch, depth int) int32 {
	var entries []int32
	for len(branches) > 0 {
		first := branches[0]
		alike := 1
		for len(first.sets) > depth && alike < len(branches) && branches[alike].sets[depth] == first.sets[depth] {
			alike++
		}
		if alike == 1 {
			entries = append(entries, c.chain(first.sets[depth:], first.rest))
		} else {
			shared := depth + 1
			last := branches[alike-1]
			for shared < len(first.sets) && first.sets[shared] == last.sets[shared] {
				shared++
			}
			entries = append(entries, c.chain(first.sets[depth:shared], c.trie(branches[:alike], shared)))
		}
		branches = branches[alike:]
	}
	return c.split(entries)
}

// split compiles a choice among entries, the first preferred.
func (c *compiler) split(entries []int32) int32 {
	if len(entries) == 0 {
		return c.compile(&syntax.Node{Op: syntax.Class}, matchPC) // an empty class never gets there
	}
	entry := entries[len(entries)-1]
	for _, preferred := range slices.Backward(entries[:len(entries)-1]) {
		entry = c.emit(Inst{Op: Split, Next: preferred, Alt: entry})
	}
	return entry
}
