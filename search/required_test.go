package search

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestEachMatchingLineHasWhatIsRequired(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	lower := func(s string) string { return strings.NewReplacer("Q", "q", "K", "k", "Z", "z").Replace(s) }
	useful := 0
	for range 1000 {
		pattern := ""
		for range 1 + rng.IntN(4) {
			pattern += pick("qz", "Qk", "k", "é", "[qQ]", "(zz|Kq)", ".", "q?", "z+", "k*", "|")
		}
		opts := Options{Syntax: []Syntax{Extended, Perl}[rng.IntN(2)], IgnoreCase: rng.IntN(2) == 0}
		compiled, err := Compile([]string{pattern}, opts)
		if err != nil {
			t.Fatal(err)
		}
		matcher := compiled.NewMatcher()
		lists := compiled.Required()
		useful += len(lists)
		for range 200 {
			line := ""
			for range rng.IntN(8) {
				line += pick("q", "Q", "z", "Z", "k", "K", "\u212a", "é", "É")
			}
			matches, _, _ := matcher.Scan([]byte(line+"\n"), make([]int, 1))
			for _, list := range lists {
				if matches > 0 && !slices.ContainsFunc(list, func(s string) bool { return strings.Contains(lower(line), lower(s)) }) {
					t.Fatalf("%q with %+v matches %q, which has none of %q", pattern, opts, line, list)
				}
			}
		}
	}
	if useful < 300 {
		t.Errorf("only %d lists were given", useful)
	}
}
