// Package chain matches a part of a pattern that has only characters, repeats of one character and
// assertions, such as \w+\s*=. It needs no automaton: a repeat is one loop over a table of bytes,
// whatever its count.
//
// A repeat gives characters back if what follows fails, so the time is not linear. A [Matcher]
// therefore counts its work, and stops when its allowance is used up.
//
// The first match of a greedy chain is also its longest. If another match got further at some step,
// the first could have gone as far in that step and then followed it.
package chain

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// maxItems is the length of the longest chain. A step takes about a KiB.
const maxItems = 64

// A Chain is immutable.
type Chain struct {
	steps []step
}

type kind uint8

const (
	literal    kind = iota // text
	assertion              // holds
	single                 // one character of class
	possessive             // from least to most characters of class; giving one back could not help
	greedy                 // up to most characters of class, and then ever fewer
	lazy                   // no character of class, and then ever more, up to most
)

type step struct {
	kind        kind
	holds       syntax.Assertion
	least, most int
	text        string
	class       *class

	// For greedy and lazy steps: the bytes that the rest may start with, or nil if it may be empty.
	follows *[256]bool
	passing *class // for a lazy step: class, with no plain byte that is in follows
}

// Options say how a chain is read.
type Options struct {
	Encoding charset.Encoding
	End      charset.LineEnd // of the lines, if a text has several
	Backward bool            // from its end, for the earliest start
	AnyMatch bool            // whether it does not matter which match is found
}

// A run is an item of a chain. One with a nil set is an assertion.
type run struct {
	set         charset.Set
	least, most int
	lazy        bool
	holds       syntax.Assertion
}

const unbounded = 1 << 30

// New returns the chain for some nodes, of which each literal is one character, or nil if they are no chain.
func New(items []*syntax.Node, opts Options) *Chain {
	if len(items) > maxItems {
		return nil
	}
	runs := make([]run, len(items))
	for i, item := range items {
		var ok bool
		runs[i], ok = runOf(item, opts.Encoding)
		if !ok {
			return nil
		}
		runs[i].lazy = !opts.Backward && (runs[i].lazy || opts.AnyMatch)
	}
	if opts.Backward {
		slices.Reverse(runs)
	}
	b := builder{Options: opts}
	for i, r := range runs {
		b.add(r, runs[i+1:])
	}
	return &Chain{steps: b.steps}
}

func runOf(n *syntax.Node, enc charset.Encoding) (_ run, ok bool) {
	if n.Op == syntax.Assert {
		return run{holds: n.Assertion}, true
	}
	r := run{least: 1, most: 1}
	if n.Op == syntax.Repeat {
		r = run{least: int(n.Min), most: int(n.Max), lazy: n.Lazy}
		if n.Max == syntax.Unbounded {
			r.most = unbounded
		}
		inside := n.Subs[0].Items(nil)
		if len(inside) != 1 {
			return r, false
		}
		n = inside[0]
	}
	r.set, ok = n.OneChar(enc)
	return r, ok && len(r.set) > 0
}

type builder struct {
	Options
	steps   []step
	classes []*class
}

func (b *builder) add(r run, rest []run) {
	if r.set == nil {
		b.steps = append(b.steps, step{kind: assertion, holds: r.holds})
		return
	}
	if r.least == r.most {
		b.addFixed(r.set, r.least)
		return
	}
	next, consumes, canFail := startOf(rest)
	switch {
	case !canFail && r.lazy:
		b.addFixed(r.set, r.least)
	case !canFail, consumes && len(next.Intersect(r.set)) == 0:
		b.steps = append(b.steps, step{kind: possessive, class: b.classOf(r.set), least: r.least, most: r.most})
	case r.lazy && endsAfterOne(rest):
		b.addFixed(r.set, r.least)
		if others := r.set.Minus(rest[0].set); len(others) > 0 {
			b.steps = append(b.steps, step{kind: possessive, class: b.classOf(others), most: r.most - r.least})
		}
	default:
		b.addFixed(r.set, r.least)
		s := step{kind: greedy, class: b.classOf(r.set), most: r.most - r.least}
		if consumes {
			s.follows = b.nearBytes(next)
		}
		if r.lazy {
			s.kind = lazy
			s.passing = s.class.without(s.follows)
		}
		b.steps = append(b.steps, s)
	}
}

// startOf returns the characters that some runs may start with, whether they must consume one, and
// whether they can fail.
func startOf(runs []run) (first charset.Set, consumes, canFail bool) {
	for _, r := range runs {
		first = charset.Union(first, r.set)
		if r.least > 0 {
			return first, true, true
		}
		canFail = canFail || r.set == nil
	}
	return first, false, canFail
}

// endsAfterOne reports whether some runs cannot fail once they have their first character. Then the
// first one that fits will do, and <.*?> is <[^>]*>.
func endsAfterOne(runs []run) bool {
	_, _, canFail := startOf(runs[1:])
	return runs[0].least == 1 && !canFail
}

func (b *builder) addFixed(set charset.Set, count int) {
	switch r := set[0].Lo; {
	case count == 0:
	case count > 1:
		b.steps = append(b.steps, step{kind: possessive, class: b.classOf(set), least: count, most: count})
	case set.Len() > 1, charset.IsStray(r), r == rune(b.End.Terminator), r == '\r':
		b.steps = append(b.steps, step{kind: single, class: b.classOf(set)})
	default:
		b.addText(string(b.Encoding.Append(nil, r)))
	}
}

func (b *builder) addText(text string) {
	if len(b.steps) == 0 || b.steps[len(b.steps)-1].kind != literal {
		b.steps = append(b.steps, step{kind: literal})
	}
	last := &b.steps[len(b.steps)-1]
	if b.Backward {
		last.text = text + last.text
	} else {
		last.text += text
	}
}

func (b *builder) classOf(set charset.Set) *class {
	if i := slices.IndexFunc(b.classes, func(c *class) bool { return slices.Equal(c.set, set) }); i >= 0 {
		return b.classes[i]
	}
	c := newClass(set, b.Encoding, b.End)
	b.classes = append(b.classes, c)
	return c
}

// nearBytes returns the bytes that are read first of the characters of a set.
func (b *builder) nearBytes(set charset.Set) *[256]bool {
	if b.Backward {
		last := set.LastBytes(b.Encoding)
		return &last
	}
	first := set.FirstBytes(b.Encoding)
	return &first
}
