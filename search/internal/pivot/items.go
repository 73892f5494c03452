package pivot

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// maxItems is the most items of a pattern that is split, and so of the groups that are written out.
const maxItems = 128

// itemsOf returns the nodes that n matches one after the other. Each character of a literal is one,
// and a group with a fixed count is written out. With more than maxItems, it may stop early.
func itemsOf(n *syntax.Node, enc charset.Encoding) (items []*syntax.Node) {
	for _, item := range n.Items(nil) {
		switch {
		case len(items) > maxItems:
			return items
		case item.Op == syntax.Literal:
			for r := range enc.Chars(item.Text[:min(len(item.Text), 4*maxItems+4)]) {
				items = append(items, &syntax.Node{Op: syntax.Class, Set: item.Fold.Set(r)})
			}
		case item.Op == syntax.Repeat && item.Min == item.Max:
			if once := itemsOf(item.Subs[0], enc); len(once) > 1 && len(once)*int(item.Min) <= maxItems/4 {
				items = append(items, slices.Repeat(once, int(item.Min))...)
				continue
			}
			fallthrough
		default:
			items = append(items, item)
		}
	}
	return items
}
