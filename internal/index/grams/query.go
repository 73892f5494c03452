package grams

import (
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/internal/required"
)

// maxGrams is how many n-grams of a string are looked up. Each rules out at least a third of the filters that lack it.
const maxGrams = 32

// A Query is all of some n-grams and of some other queries, or any one of the latter. The zero Query requires nothing.
type Query struct {
	hashes []uint32
	parts  []Query
	anyOne bool
}

// Compile returns the query that a text meets if it holds the required strings.
func Compile(strings required.Query) Query { return required.Reduce(strings, ofString, allOf, anyOf) }

// CompileApart is for strings that may lie in different texts, though none is cut. Each of the queries is then
// met by at least one of those texts.
func CompileApart(strings required.Query) []Query {
	one := func(text string, fold bool) []Query { return []Query{ofString(text, fold)} }
	all := func(lists [][]Query) []Query { return slices.Concat(lists...) }
	anyOne := func(lists [][]Query) []Query {
		best := make([]Query, len(lists))
		for i, list := range lists {
			best[i] = slices.MaxFunc(append(list, Query{}), byStrength)
		}
		return []Query{anyOf(best)}
	}
	list := slices.DeleteFunc(required.Reduce(strings, one, all, anyOne), Query.IsEmpty)
	slices.SortStableFunc(list, func(a, b Query) int { return byStrength(b, a) })
	return list
}

func ofString(text string, fold bool) (q Query) {
	if text == escape && !fold {
		hashes := escapeHashes()
		return Query{hashes: hashes[:]}
	}
	count := len(text) - Length + 1
	for i := range min(count, maxGrams) {
		q.hashes = append(q.hashes, hashOf(text[i*count/min(count, maxGrams):]))
	}
	return q
}

func allOf(parts []Query) (q Query) {
	for _, part := range parts {
		if part.anyOne {
			q.parts = append(q.parts, part)
		} else {
			q.hashes = append(q.hashes, part.hashes...)
			q.parts = append(q.parts, part.parts...)
		}
	}
	return q
}

func anyOf(parts []Query) Query {
	if slices.ContainsFunc(parts, Query.IsEmpty) {
		return Query{}
	}
	return Query{parts: parts, anyOne: true}
}

// IsEmpty reports whether any text meets the query.
func (q Query) IsEmpty() bool { return len(q.hashes) == 0 && len(q.parts) == 0 }

// Grams returns the number of n-grams in the query.
func (q Query) Grams() int {
	n := len(q.hashes)
	for _, part := range q.parts {
		n += part.Grams()
	}
	return n
}

// strength is the least number of n-grams that a text must have to meet the query.
func (q Query) strength() int {
	if q.anyOne {
		return slices.MinFunc(q.parts, byStrength).strength()
	}
	n := len(q.hashes)
	for _, part := range q.parts {
		n += part.strength()
	}
	return n
}

func byStrength(a, b Query) int { return cmp.Compare(a.strength(), b.strength()) }
