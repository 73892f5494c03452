package bitnfa

import (
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

func automatonOf(t *testing.T, pattern string) *Automaton {
	t.Helper()
	tree, fault := syntax.Parse([]string{pattern}, syntax.Options{Language: syntax.Perl})
	if fault != nil {
		t.Fatal(pattern, fault)
	}
	prog, err := nfa.Compile(tree, nfa.Forward)
	if err != nil {
		t.Fatal(err)
	}
	return New(prog)
}

func TestMatchesAgreesWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	for range 3000 {
		pattern := ""
		for range 1 + rng.IntN(4) {
			pattern += pick("", "", "", "", `\b`, `\B`, "^", "$", "|") +
				pick("a", "ж", ".", "[aж]", "[^a]", "(ab|ж)", "(a*世)", `\w`) + pick("", "", "*", "+", "?", "{3}", "{1,4}", "{2,}")
		}
		pattern += pick("", "", "$", `\b`)
		m, oracle := automatonOf(t, pattern).NewMatcher(), regexp.MustCompile(pattern)
		for range 20 {
			line := ""
			for range rng.IntN(12) {
				line += pick("a", "a", "b", " ", "ж", "Զ", "世") // ж and Զ share a place in the cache
			}
			if got := m.Matches([]byte(line)); got != oracle.MatchString(line) {
				t.Fatalf("%q on %q: %v", pattern, line, got)
			}
		}
	}
}

func TestOnlyAWordOfPositionsFits(t *testing.T) {
	if automatonOf(t, "a.{62}b") == nil || automatonOf(t, "a.{63}b") != nil {
		t.Error("the limit is not 64 positions")
	}
}
