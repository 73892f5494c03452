package syntax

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
