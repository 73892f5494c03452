package required

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// randomQuery returns a query, and whether a text meets it.
func randomQuery(rng *rand.Rand, text string, depth int) (_ Query, met bool) {
	word := []string{"", "a", "b", "ab", "ba", "aab"}[rng.IntN(6)]
	kind := rng.IntN(4)
	if depth == 0 {
		kind %= 2
	}
	switch kind {
	case 0:
		return String(word), strings.Contains(text, word)
	case 1:
		return InAnyCase(word), strings.Contains(strings.ToLower(text), word)
	}
	parts := make([]Query, 1+rng.IntN(3))
	partsMet := make([]bool, len(parts))
	for i := range parts {
		parts[i], partsMet[i] = randomQuery(rng, text, depth-1)
	}
	if kind == 2 {
		return All(parts...), !slices.Contains(partsMet, false)
	}
	return Any(parts...), slices.Contains(partsMet, true)
}

func TestReduceAndRarestAgreeWithTheQuery(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		text := []string{"", "a", "B", "ab", "bA", "AAB", "aaba"}[rng.IntN(7)]
		query, met := randomQuery(rng, text, 3)
		choice := query.Rarest()
		holds := func(word string) bool {
			return strings.Contains(text, word) || choice.Fold && strings.Contains(strings.ToLower(text), word)
		}
		has := func(word string, fold bool) bool {
			return strings.Contains(text, word) || fold && strings.Contains(strings.ToLower(text), word)
		}
		all := func(parts []bool) bool { return !slices.Contains(parts, false) }
		anyOne := func(parts []bool) bool { return slices.Contains(parts, true) }
		if got := Reduce(query, has, all, anyOne); got != met {
			t.Fatalf("%v reduces to %v for %q", query, got, text)
		}
		if query.IsEmpty() != (len(choice.Strings) == 0) {
			t.Fatalf("%v has the choice %+v", query, choice)
		}
		if met && !query.IsEmpty() && !slices.ContainsFunc(choice.Strings, holds) {
			t.Fatalf("%q meets %v, and has none of %+v", text, query, choice)
		}
	}
}
