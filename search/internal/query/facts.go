package query

import (
	"slices"

	"github.com/sgrep/sgrep/internal/required"
)

// facts are what is known about all matches of a node.
type facts struct {
	prefix, suffix choice // what a match starts and ends with
	whole          bool   // whether each of those covers a match from end to end

	// The text meets all of these. They take in the prefix and the suffix, unless those are whole.
	choices []choice
	queries []required.Query
}

func unknown() facts { return facts{prefix: onlyEmpty(), suffix: onlyEmpty()} }

func exactly(c choice) facts { return facts{prefix: c, suffix: c, whole: true} }

// require adds a choice, unless that says little or nothing new.
func (f *facts) require(c choice) {
	const minLength = 2 // any text has one of several single bytes
	if len(c) > 1 && c.shortest() < minLength || c.shortest() == 0 {
		return
	}
	if slices.ContainsFunc(f.choices, func(old choice) bool { return old.implies(c) }) {
		return
	}
	f.choices = slices.DeleteFunc(slices.Clone(f.choices), c.implies)
	if len(f.choices) < maxChoices {
		f.choices = append(f.choices, c)
	}
}

// loosened returns the facts for matches that start and end as these do, and may have more in between.
func (f facts) loosened() facts {
	if f.whole {
		f.require(f.prefix)
		f.whole = false
	}
	return f
}

func (f facts) query() required.Query {
	f = f.loosened()
	var all []required.Query
	for _, c := range f.choices {
		all = append(all, c.query())
	}
	return required.All(append(all, f.queries...)...)
}

// then returns the facts for a match of x that is followed by one of y.
func then(x, y facts) facts {
	left, right := x.suffix, y.prefix
	if len(left)*len(right) > maxSpellings || left.longest()+right.longest() > maxLength {
		x = x.loosened()
		right = right.shortened(max(maxSpellings/len(left), maxClass), head)
		left = left.shortened(maxSpellings/len(right), tail)
		if !slices.Equal(right, y.prefix) {
			y = y.loosened()
		}
	}
	seam := left.times(right)
	f := facts{prefix: x.prefix, suffix: y.suffix, whole: x.whole && y.whole, choices: x.choices, queries: slices.Concat(x.queries, y.queries)}
	if x.whole {
		f.prefix = seam
	}
	if y.whole {
		f.suffix = seam
	}
	if x.whole && !f.whole {
		f.require(x.prefix)
	}
	if y.whole && !f.whole {
		f.require(y.prefix)
	}
	if !f.whole && left.longest() > 0 && right.longest() > 0 {
		f.require(seam)
	}
	for _, c := range y.choices {
		f.require(c)
	}
	return f
}

// oneOf returns the facts for a match of any of some alternatives.
func oneOf(ways []facts) facts {
	var prefixes, suffixes choice
	plain := true
	for _, way := range ways {
		if len(prefixes)+len(suffixes) > maxEdges {
			prefixes, suffixes, plain = onlyEmpty(), onlyEmpty(), false
			break
		}
		prefixes = append(prefixes, way.prefix...)
		suffixes = append(suffixes, way.suffix...)
		plain = plain && way.whole && way.choices == nil && way.queries == nil
	}
	prefixes = prefixes.distinct()
	if plain && len(prefixes) <= maxSpellings {
		return exactly(prefixes)
	}
	queries := make([]required.Query, len(ways))
	for i, way := range ways {
		queries[i] = way.query()
	}
	return facts{
		prefix:  prefixes.shortened(maxSpellings, head),
		suffix:  suffixes.shortened(maxSpellings, tail),
		queries: []required.Query{required.Any(queries...)},
	}
}
