package syntax

// minShared is the fewest alternatives whose beginnings are shared. Fewer are left for the prefilters to read.
const minShared = 32

// shareBeginnings turns a long list of alternatives into a trie, so that an automaton follows a few
// threads and not one for each. It compares nodes by their address, and changes the order of the list.
func shareBeginnings(n *Node) {
	switch {
	case n.Op == Alternate && len(n.Subs) >= minShared:
		branches := make([][]*Node, len(n.Subs))
		for i, sub := range n.Subs {
			branches[i] = sub.Items(nil)
		}
		n.Subs = trieBranches(branches)
	case n.Op == Concat:
		for _, sub := range n.Subs {
			shareBeginnings(sub)
		}
	}
}

// trieBranches returns one alternative for each node that some of the sequences start with.
func trieBranches(sequences [][]*Node) (branches []*Node) {
	var firsts []*Node
	rests := make(map[*Node][][]*Node)
	for _, items := range sequences {
		if len(items) == 0 {
			branches = append(branches, parent(Concat))
			continue
		}
		if rests[items[0]] == nil {
			firsts = append(firsts, items[0])
		}
		rests[items[0]] = append(rests[items[0]], items[1:])
	}
	for _, first := range firsts {
		rest := rests[first][0]
		if len(rests[first]) > 1 {
			rest = []*Node{join(Alternate, trieBranches(rests[first]))}
		}
		branches = append(branches, parent(Concat, append([]*Node{first}, rest...)...))
	}
	return branches
}
