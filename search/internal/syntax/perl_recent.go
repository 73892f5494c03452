package syntax

import (
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// isRecent reports whether the pattern is read as by PCRE2 10.45, and not 10.42.
func (p *perlParser) isRecent() bool { return p.tree.Language == PCRE2 }

func (p *perlParser) setUpAsRipgrep(opts Options) {
	p.multiline = opts.Multiline || opts.NullData || opts.CRLF
	p.dotAll = opts.DotAll
	p.crlf = opts.CRLF
}

// count is [parser.number] for an interval, in which recent versions allow blanks.
func (p *perlParser) count() int {
	if !p.isRecent() {
		return p.number()
	}
	p.span(" \t", len(p.text))
	n := p.number()
	p.span(" \t", len(p.text))
	return n
}

// inAnyCase returns all cased letters for those of one case, if a recent version ignores case.
func (p *perlParser) inAnyCase(set charset.Set) charset.Set {
	if !p.isRecent() || p.fold == charset.NoFold {
		return set
	}
	for _, name := range []string{"Lu", "Ll", "Lt"} {
		if oneCase, _ := charset.Property(name); slices.Equal(set, oneCase) {
			set, _ = charset.Property("L&")
		}
	}
	return set
}

// The limits of a look-behind whose length varies.
const (
	maxBehindWidth = 255
	maxBehindWays  = 1024
)

// splitBehind replaces a branch of a look-behind by alternatives that each have a fixed width, the widest first.
func (m *measurer) splitBehind(way *Node) (ok bool) {
	ways := m.fixedWays(way.Subs[1])
	slices.SortStableFunc(ways, func(a, b *Node) int { return cmp.Compare(m.width(b), m.width(a)) })
	if ways == nil || m.width(ways[0]) > maxBehindWidth || m.width(ways[len(ways)-1]) == variable {
		return false
	}
	for i, fixed := range ways {
		ways[i] = parent(Concat, &Node{Op: Retreat, Min: int32(m.width(fixed))}, fixed)
	}
	*way = *parent(Alternate, ways...)
	return true
}

// fixedWays returns nodes of fixed width that together match what n does, or nil if those are too many.
func (m *measurer) fixedWays(n *Node) (ways []*Node) {
	if m.width(n) != variable {
		return []*Node{n}
	}
	switch n.Op {
	case Concat:
		return m.fixedSequences(n.Subs)
	case Capture:
		for _, inside := range m.fixedWays(n.Subs[0]) {
			group := parent(Capture, inside)
			group.Group = n.Group
			ways = append(ways, group)
		}
	case Alternate:
		for _, sub := range n.Subs {
			more := m.fixedWays(sub)
			if more == nil || len(ways)+len(more) > maxBehindWays {
				return nil
			}
			ways = append(ways, more...)
		}
	case Repeat:
		for times := n.Min; times <= n.Max; times++ {
			more := m.fixedSequences(slices.Repeat(n.Subs, int(times)))
			if more == nil || len(ways)+len(more) > maxBehindWays {
				return nil
			}
			ways = append(ways, more...)
		}
	default:
	}
	return ways
}

func (m *measurer) fixedSequences(items []*Node) []*Node {
	if len(items) > maxBehindWidth {
		return nil
	}
	heads := []*Node{parent(Concat)}
	for _, item := range items {
		tails := m.fixedWays(item)
		if len(tails) == 0 || len(heads)*len(tails) > maxBehindWays {
			return nil
		}
		var longer []*Node
		for _, head := range heads {
			for _, tail := range tails {
				longer = append(longer, parent(Concat, append(slices.Clip(head.Subs), tail)...))
			}
		}
		heads = longer
	}
	return heads
}
