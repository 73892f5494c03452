package search

import (
	"sync"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A stringPlan is what all matchers share for a pattern that is a list of strings.
type stringPlan struct {
	summary listSummary
	bounds  strset.Bounds
	longest int // the length of the longest occurrence

	set       *strset.Set     // unless it is one exact string
	automaton table.Automaton // of set

	hashed *strset.Hashed // in place of set, for a long list that suits it

	algorithm Algorithm
	exact     exactFinder
	kmp       func() *KMP
}

// An exactFinder is a Finder whose loop can be given a callback that was made
// beforehand, so that a search allocates nothing.
type exactFinder interface {
	search(text []byte, yield func(int) bool)
	describe() Engine
}

func newExactFinder(pattern []byte, algorithm Algorithm) exactFinder {
	switch algorithm {
	case UseKMP:
		return NewKMP(pattern)
	case UseRabinKarp:
		return NewRabinKarp(pattern)
	case UseBruteForce:
		return NewBruteForce(pattern)
	default:
		return NewBoyerMoore(pattern)
	}
}

func planStrings(list []string, fold charset.Fold, bounds strset.Bounds, algorithm Algorithm) *stringPlan {
	summary := summarise(list, fold != charset.NoFold)
	if len(list) != 1 || fold != charset.NoFold {
		set := strset.New(list, bounds.Encoding, fold)
		return &stringPlan{summary: summary, bounds: bounds, longest: set.Longest(), set: set, automaton: set.Automaton(&bounds)}
	}
	pattern := []byte(list[0])
	return &stringPlan{
		summary:   summary,
		bounds:    bounds,
		longest:   len(pattern),
		algorithm: algorithm,
		exact:     newExactFinder(pattern, algorithm),
		kmp:       sync.OnceValue(func() *KMP { return NewKMP(pattern) }),
	}
}

func (p *stringPlan) newEngines(input Input) []engine {
	switch {
	case p.hashed != nil && p.bounds.Line:
		return []engine{&lineSetEngine{set: p.hashed, bounds: &p.bounds}}
	case p.hashed != nil:
		return []engine{&bufferedEngine{plan: p, finder: p.hashed}}
	}
	if p.set != nil {
		sweeping := &bufferedEngine{plan: p, finder: p.set, sweeps: true}
		if !p.set.Skips() {
			return []engine{sweeping}
		}
		return []engine{&bufferedEngine{plan: p, finder: p.set}, sweeping}
	}
	exact := p.exact
	if p.algorithm == UseKMP || p.algorithm == Auto && input == Stream {
		if p.bounds.Unlimited() {
			return []engine{&kmpEngine{finder: p.kmp()}}
		}
		exact = p.kmp()
	}
	return []engine{&bufferedEngine{plan: p, finder: p.newFinder(exact)}}
}

func (p *stringPlan) newSpanner() spanner {
	return &stringSpanner{plan: p, finder: p.newFinder(p.exact)}
}
