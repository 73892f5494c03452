package filter

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

const (
	maxProduct = 16      // the most shapes that a concatenation is multiplied out to
	maxLength  = 32      // of a shape
	maxCopies  = 8       // of a repeated item that are looked at
	endless    = 1 << 29 // a length that has no bound
	maxWork    = 2000    // concatenations; what comes after them adds nothing to the filter
)

// A choice is a list of shapes of which at least one fits. The empty shape fits
// everywhere, so a choice that holds it says nothing.
type choice []skip.Shape

func anything() choice { return choice{nil} }

// facts are what is known about all matches of a node.
type facts struct {
	whole          bool   // prefix, and likewise suffix, covers a match from end to end
	prefix, suffix choice // what a match starts and ends with
	inside         choice // the rarest choice known to fit somewhere in the line
	most           int    // the length of the longest match
	reach          int    // how far from the start of a match inside may end
}

func unknown() facts { return facts{false, anything(), anything(), anything(), endless, 0} }

func exactly(c choice) facts { return facts{true, c, c, c, longest(c), longest(c)} }

type analysis struct {
	enc  charset.Encoding
	work int

	// alphabet has all the bytes that a match can hold, unless some part was not looked into.
	alphabet skip.ByteSet
	partial  bool
}

func (a *analysis) char(set charset.Set) facts {
	shapes := skip.CharShapes(set, a.enc)
	for _, shape := range shapes {
		for i := range shape {
			a.alphabet.AddAll(&shape[i])
		}
	}
	return exactly(shapes)
}

func (a *analysis) of(n *syntax.Node) facts {
	switch n.Op {
	case syntax.Literal:
		f := exactly(anything())
		for r := range a.enc.Chars(n.Text) {
			f = a.concat(f, a.char(n.Fold.Set(r)))
		}
		return f
	case syntax.Class:
		return a.char(n.Set)
	case syntax.Concat, syntax.Capture, syntax.Atomic:
		f := exactly(anything())
		for _, sub := range n.Subs {
			f = a.concat(f, a.of(sub))
		}
		return f
	case syntax.Alternate:
		if len(n.Subs) > skip.MaxShapes {
			a.partial = true
			return unknown()
		}
		f := exactly(nil)
		for _, sub := range n.Subs {
			f = either(f, a.of(sub))
		}
		return f
	case syntax.Repeat:
		return a.repeat(a.of(n.Subs[0]), int(n.Min), int(n.Max))
	case syntax.Look:
		f := exactly(anything())
		f.inside, f.reach = a.of(n.Subs[0]).inside, endless
		return f
	case syntax.Backref:
		return unknown()
	default:
		return exactly(anything())
	}
}

// ofStretches returns the facts of each stretch of a pattern between repeats that
// have no bound, or nothing if it is all one.
func (a *analysis) ofStretches(n *syntax.Node) (stretches []facts) {
	items := flatten(nil, n)
	gap := func(item *syntax.Node) bool { return item.Op == syntax.Repeat && item.Max == syntax.Unbounded }
	if !slices.ContainsFunc(items, gap) {
		return nil
	}
	f := exactly(anything())
	for _, item := range items {
		next := a.of(item)
		if f = a.concat(f, next); gap(item) {
			stretches, f = append(stretches, f), a.concat(unknown(), next)
		}
	}
	return append(stretches, f)
}

func flatten(items []*syntax.Node, n *syntax.Node) []*syntax.Node {
	if n.Op != syntax.Concat && n.Op != syntax.Capture {
		return append(items, n)
	}
	for _, sub := range n.Subs {
		items = flatten(items, sub)
	}
	return items
}

func (a *analysis) repeat(once facts, least, most int) facts {
	f := exactly(anything())
	for range min(least, maxCopies) {
		f = a.concat(f, once)
	}
	if most == syntax.Unbounded || most > maxCopies {
		// The required copies are both how it starts and how it ends.
		f.whole, f.most = false, endless
		return f
	}
	all := f
	for range most - least {
		f = a.concat(f, once)
		all = either(all, f)
	}
	return all
}

func (a *analysis) concat(x, y facts) facts {
	if a.work++; a.work > maxWork {
		return facts{false, x.prefix, anything(), x.inside, endless, x.reach}
	}
	seam, uncut := join(x.suffix, y.prefix)
	f := facts{x.whole && y.whole && uncut, x.prefix, y.suffix, x.inside, min(x.most+y.most, endless), x.reach}
	f.consider(y.inside, x.most+y.reach)
	f.consider(seam, x.most+longest(y.prefix))
	if x.whole {
		f.prefix = shorten(skip.Product(x.prefix, y.prefix), maxProduct, head)
	}
	if y.whole {
		f.suffix = shorten(skip.Product(x.suffix, y.suffix), maxProduct, tail)
	}
	return f
}

func either(x, y facts) facts {
	prefixes := distinct(slices.Concat(x.prefix, y.prefix))
	return facts{
		whole:  x.whole && y.whole && len(prefixes) <= skip.MaxShapes,
		prefix: shorten(prefixes, skip.MaxShapes, head),
		suffix: shorten(slices.Concat(x.suffix, y.suffix), skip.MaxShapes, tail),
		inside: shorten(slices.Concat(x.inside, y.inside), skip.MaxShapes, head),
		most:   max(x.most, y.most),
		reach:  max(x.reach, y.reach),
	}
}

// join returns what fits around the point where left ends and right starts, and
// whether that is all of both.
func join(left, right choice) (seam choice, uncut bool) {
	if len(left)*len(right) <= maxProduct && longest(left)+longest(right) <= maxLength {
		return distinct(skip.Product(left, right)), true
	}
	left = shorten(left, max(maxProduct/max(len(right), 1), maxProduct/4), tail)
	right = shorten(right, maxProduct/max(len(left), 1), head)
	return shorten(skip.Product(left, right), maxProduct, tail), false
}

func head(s skip.Shape, n int) skip.Shape { return s[:min(n, len(s))] }
func tail(s skip.Shape, n int) skip.Shape { return s[len(s)-min(n, len(s)):] }

// shorten cuts the shapes to the greatest length, up to maxLength, that leaves
// at most limit different ones.
func shorten(c choice, limit int, cut func(skip.Shape, int) skip.Shape) choice {
	c = slices.Clone(c)
	for n := min(longest(c), maxLength); ; n-- {
		for i := range c {
			c[i] = cut(c[i], n)
		}
		if c = distinct(c); len(c) <= limit {
			return c
		}
	}
}

func distinct(c choice) choice {
	slices.SortFunc(c, func(a, b skip.Shape) int {
		return slices.CompareFunc(a, b, func(x, y skip.ByteSet) int { return slices.Compare(x[:], y[:]) })
	})
	return slices.CompactFunc(c, slices.Equal)
}

func longest(c choice) (n int) {
	for _, shape := range c {
		n = max(n, len(shape))
	}
	return n
}

// consider takes a choice for inside, if it is as cheap to filter with.
func (f *facts) consider(c choice, reach int) {
	if c.cost() <= f.inside.cost() {
		f.inside, f.reach = c, min(reach, endless)
	}
}
