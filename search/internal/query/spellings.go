package query

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/required"
)

// A spelling is one way in which a part of a match may be written.
type spelling struct {
	text string
	fold bool // whether its letters of ASCII may be in either case
}

// A choice is some spellings, of which a text has one. If one is empty, that says nothing.
type choice []spelling

func onlyEmpty() choice { return choice{{}} }

// times returns each spelling of c followed by each of d.
func (c choice) times(d choice) choice {
	product := make(choice, 0, len(c)*len(d))
	for _, head := range c {
		for _, tail := range d {
			product = append(product, spelling{head.text + tail.text, head.fold || tail.fold})
		}
	}
	return product.distinct()
}

// distinct sorts c in place, and drops what it has twice.
func (c choice) distinct() choice {
	slices.SortStableFunc(c, func(x, y spelling) int { return cmp.Compare(x.text, y.text) })
	return slices.Compact(c)
}

func (c choice) longest() int {
	return len(slices.MaxFunc(c, byLength).text)
}

func (c choice) shortest() int {
	return len(slices.MinFunc(c, byLength).text)
}

func byLength(x, y spelling) int { return cmp.Compare(len(x.text), len(y.text)) }

func head(text string, n int) string { return text[:min(n, len(text))] }
func tail(text string, n int) string { return text[max(len(text)-n, 0):] }

// shortened cuts the spellings to the greatest length, up to maxOverlap, that leaves at most limit.
func (c choice) shortened(limit int, cut func(string, int) string) choice {
	c = slices.Clone(c)
	for n := maxOverlap; n > 0; n-- {
		for i := range c {
			c[i].text = cut(c[i].text, n)
		}
		c = c.distinct()
		if len(c) <= limit {
			return c
		}
	}
	return onlyEmpty()
}

// implies reports whether a text that has a spelling of c must have one of d.
func (c choice) implies(d choice) bool {
	return !slices.ContainsFunc(c, func(s spelling) bool { return !slices.ContainsFunc(d, s.holds) })
}

// holds reports whether a text that has s must have part.
func (s spelling) holds(part spelling) bool {
	return (part.fold || !s.fold) && strings.Contains(s.text, part.text)
}

func (c choice) query() required.Query {
	var leaves []required.Query
	for _, s := range c {
		switch {
		case slices.ContainsFunc(c, func(part spelling) bool { return part != s && s.holds(part) }):
			// The part stands for both.
		case s.fold:
			leaves = append(leaves, required.InAnyCase(s.text))
		default:
			leaves = append(leaves, required.String(s.text))
		}
	}
	return required.Any(leaves...)
}
