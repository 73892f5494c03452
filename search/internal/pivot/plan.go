// Package pivot matches a pattern outwards from its rarest part, the pivot. For \w+@\w+\.com, a vector
// scan finds each @. Then \w+ is matched backwards from there, and the rest forwards. No other text is read.
//
// Each side is run as a [chain.Chain] if it is one, and otherwise as an anchored DFA. A text with many
// pivots can take quadratic time, so a [LineFinder] and a [Spanner] have an allowance of work, after which a
// linear engine must take over.
package pivot

import (
	"slices"
	"sync"

	"github.com/sgrep/sgrep/search/internal/chain"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

const (
	// maxChance is how common a pivot may be, by the estimate. That admits a dot or a colon, and no common letter.
	maxChance = 0.02

	// maxInsts is the size of the largest program that is split. Its sides are compiled again.
	maxInsts = 2000
)

// A Plan is a pattern, split at its pivot. It is immutable.
type Plan struct {
	// Scans are the ways to find the pivot. The first is likely to be the fastest.
	Scans []*Scan

	prog          *nfa.Program
	end           charset.LineEnd
	ordered       bool
	before, after side // the pivot is the start of after
	first         bool // whether nothing is before it

	// Only spans need the rest.

	whole  *chain.Chain // the whole pattern, if it is a chain and that may be needed
	unique bool         // whether the start of a match settles where its pivot is
	lead   extent       // of the text before the pivot
}

// A side is what comes before the pivot, or the rest.
type side struct {
	chain     *chain.Chain
	automaton func() *dfa.Automaton // if it is no chain
}

// ForLines returns the plan that tells which lines match, or nil if the pattern has no rare part.
// The tree must need no backtracking, and prog is its program.
func ForLines(tree *syntax.Tree, prog *nfa.Program, end charset.LineEnd) *Plan {
	items := splittable(tree, prog)
	p, _ := newPlan(tree, prog, syntax.Trim(items), chain.Options{Encoding: tree.Encoding, End: end, AnyMatch: true})
	return p
}

// ForSpans is ForLines for the matches in one line, which is given without its end.
func ForSpans(tree *syntax.Tree, prog *nfa.Program, end charset.LineEnd) *Plan {
	items, enc := splittable(tree, prog), tree.Encoding
	opts := chain.Options{Encoding: enc, End: charset.LineEnd{Terminator: end.Terminator}}
	p, at := newPlan(tree, prog, items, opts)
	if p == nil {
		return nil
	}
	p.lead = *extentOf(items[:at], enc)
	scan := p.Scans[0]
	p.unique = p.lead.fixed || !slices.ContainsFunc(scan.shapes, func(shape skip.Shape) bool { return p.lead.hasAny(&shape[scan.lead]) })
	if !p.unique {
		p.whole = chain.New(items, opts)
	}
	return p
}

// splittable returns the items of a pattern, unless another engine suits it better.
func splittable(tree *syntax.Tree, prog *nfa.Program) []*syntax.Node {
	if prog.Anchored || len(prog.Insts) > maxInsts || tree.Multiline {
		return nil
	}
	if items := itemsOf(tree.Root, tree.Encoding); len(items) <= maxItems {
		return items
	}
	return nil
}

// newPlan also returns the index of the item that the pivot starts with.
func newPlan(tree *syntax.Tree, prog *nfa.Program, items []*syntax.Node, opts chain.Options) (_ *Plan, at int) {
	at, shapes := choose(items, tree.Encoding)
	if shapes == nil {
		return nil, 0
	}
	p := &Plan{prog: prog, end: opts.End, ordered: tree.Ordered, first: at == 0}
	p.Scans = scansFor(leadOf(items[:at], tree.Encoding), shapes, opts.AnyMatch)
	p.after = side{chain.New(items[at:], opts), sync.OnceValue(func() *dfa.Automaton {
		forward, _ := nfa.Compile(tree.With(items[at:]), nfa.Forward) // the whole has compiled
		return dfa.New(forward, p.end)
	})}
	opts.Backward = true
	p.before = side{chain.New(items[:at], opts), sync.OnceValue(func() *dfa.Automaton {
		return dfa.New(nfa.Reverse(tree.With(items[:at])), p.end)
	})}
	return p, at
}

// choose returns the item from which it costs least to match, and the shapes that a match has there.
func choose(items []*syntax.Node, enc charset.Encoding) (best int, shapes []skip.Shape) {
	// To go back over most kinds of character is so slow that in \(.*\) the first bracket is the
	// better pivot, however rare the second.
	const walkingBack = 8
	weight, least := 1.0, 0.0
	for at, item := range items {
		if mayStart(item) && (at == 0 || !isLetter(item) || !isLetter(items[at-1])) {
			own, _ := shaper{enc}.extend([]skip.Shape{nil}, items[at:]...)
			if chance := chanceOf(own...); chance < maxChance && (shapes == nil || weight*chance < least) {
				best, shapes, least = at, own, weight*chance
			}
		}
		if item.Op == syntax.Repeat && item.Max == syntax.Unbounded {
			weight = walkingBack
		}
	}
	return best, shapes
}

// mayStart reports whether a pivot may start with an item. It does not with a large class.
func mayStart(n *syntax.Node) bool {
	for n.Op == syntax.Repeat {
		n = n.Subs[0]
	}
	return n.Op != syntax.Assert && (n.Op != syntax.Class || n.Set.Len() <= few)
}

// isLetter reports whether an item is one character, perhaps in any case.
func isLetter(n *syntax.Node) bool { return n.Op == syntax.Class && n.Set.Len() <= 4 }

// scansFor returns a scan for the exact string that the shapes start with, if that is rare, and one for
// the shapes, if they say more. The first takes less time for each byte, and may stop more often.
// Without both, it returns only the one that is likely to be faster.
func scansFor(lead skip.Shape, shapes []skip.Shape, both bool) (scans []*Scan) {
	const rare, muchRarer = 0.005, 100
	text := shapes[0][:len(commonText(shapes))]
	chance := chanceOf(text)
	byShapes := chance >= maxChance || chance > rare && chance > muchRarer*chanceOf(shapes...)
	if byShapes {
		scans = append(scans, scanForShapes(lead, shapes))
	}
	if chance < maxChance && (both || !byShapes) {
		scans = append(scans, scanForText(text))
	}
	if saysMore := len(lead) > 0 || len(shapes) > 1 || len(shapes[0]) > len(text); both && !byShapes && saysMore {
		scans = append(scans, scanForShapes(lead, shapes))
	}
	return scans
}
