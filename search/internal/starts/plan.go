package starts

import (
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A Plan is all that is known of where a pattern's matches start. It is immutable.
type Plan struct {
	enc      charset.Encoding
	anchored bool
	literal  *literal // may be nil
	prefix   *prefix  // likewise

	// A match can start at the byte c after the byte b only if first[c]&after[b] is not zero.
	// The bits stand for the sides that the character before may be.
	first, after [256]Sides
	atEnd        bool // whether one can start at the end of a line

	// run, if set, is a class such that a failure at one of its characters is a failure at
	// all that follow in a row, as for \w+x.
	run *charset.Table

	// twin, if not zero, is the distance between the byte at twinAt and one that a
	// back-reference makes equal to it, in a match of ASCII: 1 for (.)\1.
	twin, twinAt int
}

// NewPlan returns the plan for a tree and a program that it has been compiled to.
func NewPlan(tree *syntax.Tree, prog *nfa.Program, a *Analysis) *Plan {
	p := &Plan{enc: tree.Encoding, anchored: prog.Anchored}
	for side := range syntax.Sides {
		f := a.At(prog.Start, 1<<side)
		p.atEnd = p.atEnd || f.End
		for c := range p.first {
			if f.Bytes.Has(byte(c)) {
				p.first[c] |= 1 << side
			}
		}
	}
	for c := range p.after {
		p.after[c] = a.SidesOf(byte(c))
	}
	if len(prog.Insts) > MaxInsts || tree.Root.HasControlFlow() || tree.Multiline { // whose text may go on
		return p
	}
	items := tree.Root.Items(nil)
	p.literal = findLiteral(tree)
	p.excludeBehind(items)
	if p.literal == nil {
		p.prefix = findPrefix(p, a)
	}
	if tree.Root.Uses(syntax.Backref) {
		p.findTwins(tree.Root)
	} else if set := leadingRun(items, tree.Encoding); set != nil {
		p.run = charset.NewTable(set, tree.Encoding)
	}
	return p
}

// excludeBehind applies a look-behind for one character that the pattern starts with.
func (p *Plan) excludeBehind(items []*syntax.Node) {
	if len(items) == 0 || items[0].Op != syntax.Look && items[0].Op != syntax.NotLook {
		return
	}
	inside := items[0].Subs[0].Items(nil)
	if len(inside) != 2 || inside[0].Op != syntax.Retreat {
		return
	}
	if set, ok := inside[1].OneChar(p.enc); ok && inside[0].Min == 1 {
		for c := range rune(utf8.RuneSelf) {
			if set.Has(c) == (items[0].Op == syntax.NotLook) {
				p.after[c] = 0
			}
		}
	}
}

// leadingRun returns the class for [Plan.run]. A later start in the run would only try some of
// the same ways again. The same holds for look-aheads that all start with that class.
func leadingRun(items []*syntax.Node, enc charset.Encoding) (set charset.Set) {
	for _, item := range items {
		first := item
		if inside := item.Subs; item.Op == syntax.Look && len(inside[0].Items(nil)) > 0 {
			first = inside[0].Items(nil)[0]
		}
		if first.Op == syntax.Atomic && first.Subs[0].Op == syntax.Repeat && !first.Subs[0].Lazy {
			first = first.Subs[0]
		}
		if first.Op != syntax.Repeat || first.Max != syntax.Unbounded {
			return nil
		}
		own, ok := first.Subs[0].OneChar(enc)
		if !ok || set != nil && !slices.Equal(own, set) {
			return nil
		}
		set = own
		if item.Op != syntax.Look {
			break
		}
	}
	return set
}

// findTwins follows the pattern for as long as each part has a fixed width, up to its first
// back-reference.
func (p *Plan) findTwins(root *syntax.Node) {
	type extent struct{ start, end int }
	groups := make(map[int32]extent)
	offset := 0
	var follow func(n *syntax.Node) (fixed bool)
	follow = func(n *syntax.Node) bool {
		switch n.Op {
		case syntax.Class:
			offset++
		case syntax.Literal:
			offset += utf8.RuneCountInString(n.Text)
			return utf8.RuneCountInString(n.Text) == len(n.Text)
		case syntax.Concat, syntax.Capture:
			start := offset
			if slices.ContainsFunc(n.Subs, func(sub *syntax.Node) bool { return !follow(sub) }) {
				return false
			}
			groups[n.Group] = extent{start, offset}
		case syntax.Repeat:
			return n.Min > 0 && follow(n.Subs[0]) && n.Max == 1
		case syntax.Backref:
			if g := groups[n.Group]; g.end > g.start && n.Fold == charset.NoFold {
				p.twinAt = g.start
				p.twin = offset - g.start
			}
			return false
		default:
			return n.Op == syntax.Assert
		}
		return true
	}
	follow(root)
}
