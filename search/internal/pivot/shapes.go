package pivot

import (
	"math/bits"
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

const (
	maxShapes = 2 * skip.Buckets
	maxLength = 32 // of a shape; it may be longer by one character
	few       = 8  // the members of a small class
	maxLead   = 3  // the bytes before a pivot that its scan may look at
)

// A shaper works out the shapes that the matches of some nodes start with.
type shaper struct{ enc charset.Encoding }

// extend returns the shapes, each followed by the start of a match of the nodes, and whether that is all of it.
func (s shaper) extend(shapes []skip.Shape, nodes ...*syntax.Node) (_ []skip.Shape, whole bool) {
	for _, n := range nodes {
		shapes, whole = s.extendBy(shapes, n)
		if !whole {
			return shapes, false
		}
	}
	return shapes, true
}

func (s shaper) extendBy(shapes []skip.Shape, n *syntax.Node) (_ []skip.Shape, whole bool) {
	switch n.Op {
	case syntax.Literal:
		return s.extend(shapes, itemsOf(n, s.enc)...)
	case syntax.Class:
		return s.extendByChar(shapes, n.Set)
	case syntax.Alternate:
		var all []skip.Shape
		whole = true
		for _, sub := range n.Subs {
			own, complete := s.extendBy(shapes, sub)
			all = append(all, own...)
			whole = whole && complete
			if len(all) > maxShapes {
				break
			}
		}
		if len(all) == 0 || len(all) > maxShapes {
			return shapes, false
		}
		return all, whole
	case syntax.Repeat:
		shapes, whole = s.extend(shapes, slices.Repeat(n.Subs, min(int(n.Min), maxLength))...)
		return shapes, whole && n.Min == n.Max && n.Min <= maxLength
	default:
		return s.extend(shapes, n.Subs...)
	}
}

// extendByChar takes only the first byte of a large class whose characters differ in length. It
// takes no stray byte, so a pivot is always at the start of a character.
func (s shaper) extendByChar(shapes []skip.Shape, set charset.Set) (_ []skip.Shape, whole bool) {
	if len(set) == 0 || set.HasStrays() || slices.ContainsFunc(shapes, func(shape skip.Shape) bool { return len(shape) >= maxLength }) {
		return shapes, false
	}
	if set.Len() <= few || len(set) <= few {
		char := skip.CharShapes(set, s.enc)
		if len(char) == 1 || set.Len() <= few && len(shapes)*len(char) <= skip.Buckets {
			return skip.Product(shapes, char), true
		}
	}
	return skip.Product(shapes, []skip.Shape{{byteSetOf(set.FirstBytes(s.enc))}}), false
}

// leadOf returns the shape of the last few bytes of a match of some items.
func leadOf(items []*syntax.Node, enc charset.Encoding) (lead skip.Shape) {
	for _, n := range slices.Backward(items) {
		count, fixed := 1, true
		if n.Op == syntax.Repeat {
			count, fixed = int(n.Min), n.Min == n.Max
			n = n.Subs[0]
		}
		set, ok := n.OneChar(enc)
		if !ok || len(set) == 0 {
			break
		}
		if enc == charset.UTF8 && !set.IsASCII() {
			count, fixed = min(count, 1), false
		}
		lead = append(lead, slices.Repeat(skip.Shape{byteSetOf(set.LastBytes(enc))}, min(count, maxLead-len(lead)))...)
		if !fixed || len(lead) == maxLead {
			break
		}
	}
	slices.Reverse(lead)
	return lead
}

func byteSetOf(bytes [256]bool) (set skip.ByteSet) {
	for c, has := range bytes {
		if has {
			set.Add(byte(c))
		}
	}
	return set
}

// commonText returns the exact string that all shapes start with.
func commonText(shapes []skip.Shape) (text []byte) {
	for i := range shapes[0] {
		c, ok := shapes[0][i].Only()
		if !ok || slices.ContainsFunc(shapes, func(s skip.Shape) bool { return len(s) <= i || s[i] != shapes[0][i] }) {
			break
		}
		text = append(text, c)
	}
	return text
}

// chanceOf estimates how often one of the shapes fits. It trusts only the places with a few bytes, as
// digits and the letters of a script come in runs.
func chanceOf(shapes ...skip.Shape) (sum float64) {
	for _, shape := range shapes {
		chance := 1.0
		for i := range shape {
			if isTelling(&shape[i]) {
				chance *= shape[i].Chance()
			}
		}
		sum += chance
	}
	return sum
}

// isTelling reports whether a set has few bytes, and none that starts a longer character.
func isTelling(set *skip.ByteSet) bool {
	return set[3] == 0 && bits.OnesCount64(set[0])+bits.OnesCount64(set[1])+bits.OnesCount64(set[2]) <= few
}
