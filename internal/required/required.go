// Package required has the query of the strings that a selected unit must hold. All filters add to it.
package required

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// A Query is a string, or all or any of some queries. The zero Query requires nothing.
type Query struct {
	text string
	fold bool // whether the letters of ASCII in it may be in either case

	anyOne bool
	parts  []Query
}

// String requires a string as it is.
func String(text string) Query { return Query{text: text} }

// InAnyCase requires a string, whatever the case of its letters of ASCII.
func InAnyCase(text string) Query { return Query{text: text, fold: true} }

// All requires each of the queries.
func All(queries ...Query) Query {
	return join(false, slices.DeleteFunc(slices.Clone(queries), Query.IsEmpty))
}

// Any requires one of the queries.
func Any(queries ...Query) Query {
	if slices.ContainsFunc(queries, Query.IsEmpty) {
		return Query{}
	}
	return join(true, queries)
}

func join(anyOne bool, queries []Query) Query {
	if len(queries) == 1 {
		return queries[0]
	}
	q := Query{anyOne: anyOne}
	for _, part := range queries {
		if part.parts != nil && part.anyOne == anyOne {
			q.parts = append(q.parts, part.parts...)
		} else {
			q.parts = append(q.parts, part)
		}
	}
	return q
}

// IsEmpty reports whether any text meets the query.
func (q Query) IsEmpty() bool { return q.text == "" && q.parts == nil }

// Reduce gives a query a value from its leaves up: leaf is called for each string, and then all or
// anyOne with the values of each list of parts. The empty query is all of no parts.
func Reduce[T any](q Query, leaf func(text string, fold bool) T, all, anyOne func(parts []T) T) T {
	if q.text != "" {
		return leaf(q.text, q.fold)
	}
	parts := make([]T, len(q.parts))
	for i, part := range q.parts {
		parts[i] = Reduce(part, leaf, all, anyOne)
	}
	if q.anyOne && len(parts) > 0 {
		return anyOne(parts)
	}
	return all(parts)
}

// A Choice is some strings, of which a text must hold one.
type Choice struct {
	Strings []string
	Fold    bool // whether they are to be found in any case
	Length  int  // of the first, which is taken to be the commonest
}

// Rarest returns the choice that is likely to rule out most text. It has no strings if nothing is required.
func (q Query) Rarest() (best Choice) {
	if q.text != "" {
		return Choice{Strings: []string{q.text}, Fold: q.fold, Length: len(q.text)}
	}
	for _, part := range q.parts {
		switch c := part.Rarest(); {
		case q.anyOne:
			best = Choice{Strings: append(best.Strings, c.Strings...), Fold: best.Fold || c.Fold, Length: cmp.Or(best.Length, c.Length)}
		case c.Length > best.Length:
			best = c
		}
	}
	return best
}

// String spells the query for people. It leaves out the end of a long list.
func (q Query) String() string {
	const maxSpelled = 8
	if q.parts == nil {
		return strconv.Quote(q.text)
	}
	var spelled []string
	for _, part := range q.parts[:min(len(q.parts), maxSpelled)] {
		if part.parts == nil {
			spelled = append(spelled, part.String())
		} else {
			spelled = append(spelled, "("+part.String()+")")
		}
	}
	if more := len(q.parts) - maxSpelled; more > 0 {
		spelled = append(spelled, strconv.Itoa(more)+" more")
	}
	if q.anyOne {
		return strings.Join(spelled, " or ")
	}
	return strings.Join(spelled, " and ")
}
