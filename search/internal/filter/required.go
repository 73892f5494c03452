package filter

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// MaxLength is the length of the longest shape.
const MaxLength = 32

const (
	maxProduct = 16      // the most shapes that a concatenation is multiplied out to
	maxCopies  = 8       // of a repeated item that are looked at
	unbounded  = 1 << 29 // a length that has no bound
	maxWork    = 2000    // concatenations; what comes after them adds nothing to the filter
)

// An anyOf is a list of shapes of which at least one fits. The empty shape fits
// everywhere, so a list that holds it says nothing.
type anyOf []skip.Shape

func anything() anyOf { return anyOf{nil} }

// A matchInfo is what is known about all matches of a node.
type matchInfo struct {
	whole          bool  // prefix, and likewise suffix, covers a match from end to end
	prefix, suffix anyOf // what a match starts and ends with
	inside         anyOf // the rarest shapes known to fit somewhere in the line
	maxLen         int   // the length of the longest match
	reach          int   // how far from the start of a match inside may end
}

func unknown() matchInfo {
	return matchInfo{prefix: anything(), suffix: anything(), inside: anything(), maxLen: unbounded}
}

func exactly(c anyOf) matchInfo {
	return matchInfo{whole: true, prefix: c, suffix: c, inside: c, maxLen: longest(c), reach: longest(c)}
}

type analysis struct {
	enc  charset.Encoding
	work int

	// alphabet has all the bytes that a match can hold, unless some part was not looked into.
	alphabet skip.ByteSet
	partial  bool
}

func (a *analysis) char(set charset.Set) matchInfo {
	shapes := skip.CharShapes(set, a.enc)
	for _, shape := range shapes {
		for i := range shape {
			a.alphabet.AddAll(&shape[i])
		}
	}
	return exactly(shapes)
}

func (a *analysis) analyse(n *syntax.Node) matchInfo {
	switch n.Op {
	case syntax.Literal:
		f := exactly(anything())
		for r := range a.enc.Chars(n.Text) {
			f = a.concat(f, a.char(n.Fold.Set(r)))
		}
		return f
	case syntax.Class:
		return a.char(n.Set)
	case syntax.Concat, syntax.Capture, syntax.Atomic, syntax.Scope:
		f := exactly(anything())
		for _, sub := range n.Subs {
			f = a.concat(f, a.analyse(sub))
		}
		return f
	case syntax.Alternate:
		if len(n.Subs) > skip.MaxShapes {
			a.partial = true
			return unknown()
		}
		f := exactly(nil)
		for _, sub := range n.Subs {
			f = either(f, a.analyse(sub))
		}
		return f
	case syntax.Repeat:
		return a.repeat(a.analyse(n.Subs[0]), int(n.Min), int(n.Max))
	case syntax.Look:
		f := exactly(anything())
		f.inside = a.analyse(n.Subs[0]).inside
		f.reach = unbounded
		return f
	case syntax.If:
		return either(a.analyse(n.Subs[1]), a.analyse(n.Subs[2]))
	case syntax.Backref, syntax.Call:
		return unknown()
	default:
		return exactly(anything())
	}
}

// analyseSegments splits a pattern at its unbounded repeats, and analyses each
// segment. It returns nothing if there is no such repeat.
func (a *analysis) analyseSegments(n *syntax.Node) (segments []matchInfo) {
	items := n.Items(nil)
	gap := func(item *syntax.Node) bool { return item.Op == syntax.Repeat && item.Max == syntax.Unbounded }
	if !slices.ContainsFunc(items, gap) {
		return nil
	}
	f := exactly(anything())
	for _, item := range items {
		next := a.analyse(item)
		f = a.concat(f, next)
		if gap(item) {
			segments = append(segments, f)
			f = a.concat(unknown(), next)
		}
	}
	return append(segments, f)
}

// analyseLooks returns the same for each look-around that must match.
func (a *analysis) analyseLooks(n *syntax.Node) (looks []matchInfo) {
	for _, item := range n.Items(nil) {
		if item.Op == syntax.Look {
			looks = append(looks, a.analyse(item))
		}
	}
	return looks
}

func (a *analysis) repeat(once matchInfo, least, most int) matchInfo {
	f := exactly(anything())
	for range min(least, maxCopies) {
		f = a.concat(f, once)
	}
	if most == syntax.Unbounded || most > maxCopies {
		// The required copies are both how it starts and how it ends.
		f.whole = false
		f.maxLen = unbounded
		if most != syntax.Unbounded {
			f.maxLen = int(min(int64(once.maxLen)*int64(most), unbounded))
		}
		return f
	}
	all := f
	for range most - least {
		f = a.concat(f, once)
		all = either(all, f)
	}
	return all
}

func (a *analysis) concat(x, y matchInfo) matchInfo {
	a.work++
	if a.work > maxWork {
		return matchInfo{prefix: x.prefix, suffix: anything(), inside: x.inside, maxLen: unbounded, reach: x.reach}
	}
	seam, uncut := join(x.suffix, y.prefix)
	f := matchInfo{
		whole:  x.whole && y.whole && uncut,
		prefix: x.prefix,
		suffix: y.suffix,
		inside: x.inside,
		maxLen: min(x.maxLen+y.maxLen, unbounded),
		reach:  x.reach,
	}
	f.consider(y.inside, x.maxLen+y.reach)
	f.consider(seam, x.maxLen+longest(y.prefix))
	if x.whole {
		f.prefix = shorten(skip.Product(x.prefix, y.prefix), maxProduct, head)
	}
	if y.whole {
		f.suffix = shorten(skip.Product(x.suffix, y.suffix), maxProduct, tail)
	}
	return f
}

func either(x, y matchInfo) matchInfo {
	prefixes := distinct(slices.Concat(x.prefix, y.prefix))
	return matchInfo{
		whole:  x.whole && y.whole && len(prefixes) <= skip.MaxShapes,
		prefix: shorten(prefixes, skip.MaxShapes, head),
		suffix: shorten(slices.Concat(x.suffix, y.suffix), skip.MaxShapes, tail),
		inside: shorten(slices.Concat(x.inside, y.inside), skip.MaxShapes, head),
		maxLen: max(x.maxLen, y.maxLen),
		reach:  max(x.reach, y.reach),
	}
}

// join returns what fits around the point where left ends and right starts, and
// whether that is all of both.
func join(left, right anyOf) (seam anyOf, uncut bool) {
	if len(left)*len(right) <= maxProduct && longest(left)+longest(right) <= MaxLength {
		return distinct(skip.Product(left, right)), true
	}
	left = shorten(left, max(maxProduct/max(len(right), 1), maxProduct/4), tail)
	right = shorten(right, maxProduct/max(len(left), 1), head)
	return shorten(skip.Product(left, right), maxProduct, tail), false
}

func head(s skip.Shape, n int) skip.Shape { return s[:min(n, len(s))] }
func tail(s skip.Shape, n int) skip.Shape { return s[len(s)-min(n, len(s)):] }

// shorten cuts the shapes to the greatest length, up to MaxLength, that leaves
// at most limit different ones.
func shorten(c anyOf, limit int, cut func(skip.Shape, int) skip.Shape) anyOf {
	c = slices.Clone(c)
	for n := min(longest(c), MaxLength); ; n-- {
		for i := range c {
			c[i] = cut(c[i], n)
		}
		c = distinct(c)
		if len(c) <= limit {
			return c
		}
	}
}

func distinct(c anyOf) anyOf {
	slices.SortFunc(c, func(a, b skip.Shape) int {
		return slices.CompareFunc(a, b, func(x, y skip.ByteSet) int { return slices.Compare(x[:], y[:]) })
	})
	return slices.CompactFunc(c, slices.Equal)
}

func longest(c anyOf) (n int) {
	for _, shape := range c {
		n = max(n, len(shape))
	}
	return n
}

// consider makes c the new inside, if it costs no more to filter with.
func (f *matchInfo) consider(c anyOf, reach int) {
	if c.cost() <= f.inside.cost() {
		f.inside = c
		f.reach = min(reach, unbounded)
	}
}
