package syntax

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
)

const (
	// maxProduct is the most strings that a concatenation is multiplied out
	// to. Alternatives that the pattern spells out have no limit.
	maxProduct = 16

	// maxRepeated is the longest string that a repeat is written out to.
	maxRepeated = 1 << 16
)

// Strings reports whether a tree is really a list of strings, such as
// colou?r or get(User|Group), with one rule for case, and returns them.
func Strings(t *Tree) (list []string, fold charset.Fold, ok bool) {
	e := expander{enc: t.Encoding, fold: firstFold(t.Root)}
	list, ok = e.expand(t.Root)
	return list, e.fold, ok
}

func firstFold(n *Node) charset.Fold {
	fold := n.Fold
	for i := 0; i < len(n.Subs) && fold == charset.NoFold; i++ {
		fold = firstFold(n.Subs[i])
	}
	return fold
}

type expander struct {
	enc  charset.Encoding
	fold charset.Fold
}

func (e expander) expand(n *Node) (list []string, ok bool) {
	switch n.Op {
	case Literal:
		return []string{n.Text}, n.Fold == e.fold
	case Class:
		if n.Set.Len() > maxProduct/4 || !slices.Equal(e.fold.Close(n.Set), n.Set) {
			return nil, false
		}
		for r := range n.Set.Chars() {
			list = append(list, string(e.enc.Append(nil, r)))
		}
		return list, true
	case Alternate:
		for _, sub := range n.Subs {
			more, ok := e.expand(sub)
			if !ok {
				return nil, false
			}
			list = append(list, more...)
		}
		return list, true
	case Concat, Capture:
		list = []string{""}
		for _, sub := range n.Subs {
			tails, ok := e.expand(sub)
			if !ok {
				return nil, false
			}
			list, ok = product(list, tails)
			if !ok {
				return nil, false
			}
		}
		return list, true
	case Repeat:
		return e.expandRepeat(n)
	default:
		return nil, false
	}
}

func (e expander) expandRepeat(n *Node) (list []string, ok bool) {
	once, ok := e.expand(n.Subs[0])
	if !ok || n.Max == Unbounded || n.Max > maxProduct {
		return nil, false
	}
	power := []string{""}
	for times := int32(0); ; times++ {
		if times >= n.Min {
			list = append(list, power...)
		}
		if times == n.Max {
			return list, len(list) <= maxProduct
		}
		power, ok = product(power, once)
		if !ok || len(power) > 0 && len(power[0]) > maxRepeated {
			return nil, false
		}
	}
}

func product(heads, tails []string) (list []string, ok bool) {
	if len(heads) == 1 && heads[0] == "" {
		return tails, true
	}
	if len(heads)*len(tails) > maxProduct {
		return nil, false
	}
	for _, head := range heads {
		for _, tail := range tails {
			list = append(list, head+tail)
		}
	}
	return list, true
}
