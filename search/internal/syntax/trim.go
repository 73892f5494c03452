package syntax

import "slices"

// Trim returns items that match in the same lines as the given ones, with the repeats at both ends at
// their least. For \w+@.{0,20} they are \w@. The items must need no backtracking.
func Trim(items []*Node) []*Node {
	optional := func(n *Node) bool { return n.Op == Repeat && n.Min == 0 }
	for len(items) > 0 && optional(items[0]) {
		items = items[1:]
	}
	for len(items) > 0 && optional(items[len(items)-1]) {
		items = items[:len(items)-1]
	}
	items = slices.Clone(items)
	for i, item := range items {
		if item.Op == Repeat && (i == 0 || i == len(items)-1) {
			least := *item
			least.Max = least.Min
			items[i] = &least
		}
	}
	return items
}
