package search

import (
	"sync"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A stringPlan is what all matchers share for a pattern that is a list of strings.
type stringPlan struct {
	sample  sample
	bounds  strset.Bounds
	longest int // the length of the longest occurrence

	set       *strset.Set     // unless it is one exact string
	automaton table.Automaton // of set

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
	sample := sampleOf(list, fold != charset.NoFold)
	if len(list) != 1 || fold != charset.NoFold {
		set := strset.New(list, bounds.Encoding, fold)
		return &stringPlan{sample: sample, bounds: bounds, longest: set.Longest(), set: set, automaton: set.Automaton(&bounds)}
	}
	pattern := []byte(list[0])
	return &stringPlan{
		sample:    sample,
		bounds:    bounds,
		longest:   len(pattern),
		algorithm: algorithm,
		exact:     newExactFinder(pattern, algorithm),
		kmp:       sync.OnceValue(func() *KMP { return NewKMP(pattern) }),
	}
}

func (p *stringPlan) newEngines(input Input) []engine {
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

// A stringFinder finds the occurrences within bounds in one piece of memory.
// See [strset.Set.Find].
type stringFinder interface {
	Find(text strset.Text, from int, bounds *strset.Bounds, longest bool) (start, end int)
}

func (p *stringPlan) newFinder(exact exactFinder) stringFinder {
	if p.set != nil {
		return p.set
	}
	return newBoundedFinder(exact, p.longest)
}

func describeFinder(finder stringFinder) Engine {
	if bounded, ok := finder.(*boundedFinder); ok {
		return bounded.exact.describe()
	}
	d := Engine{Name: "Aho-Corasick", Reason: "one pass finds every string of a set, in every spelling", Cost: "O(n), however many strings there are"}
	if d.Filter, d.Skip = finder.(*strset.Set).Describe(); d.Skip == "" {
		d.Reason += "; no vector scan would pay for these"
	}
	return d
}

// A boundedFinder makes an exactFinder a stringFinder.
type boundedFinder struct {
	exact  exactFinder
	length int
	check  func(offset int) bool // f.outOfBounds

	// The call under way.
	text        strset.Text
	bounds      *strset.Bounds
	from, found int
}

func newBoundedFinder(exact exactFinder, length int) *boundedFinder {
	f := &boundedFinder{exact: exact, length: length}
	f.check = f.outOfBounds
	return f
}

func (f *boundedFinder) Find(text strset.Text, from int, bounds *strset.Bounds, _ bool) (start, end int) {
	f.text, f.bounds, f.from, f.found = text, bounds, from, -1
	if f.exact.search(text.Bytes[from:], f.check); f.found < 0 {
		return -1, -1
	}
	return f.found, f.found + f.length
}

func (f *boundedFinder) outOfBounds(offset int) bool {
	start := f.from + offset
	if f.bounds.Unlimited() || f.bounds.CanStart(f.text, start) && f.bounds.CanEnd(f.text, start+f.length) {
		f.found = start
	}
	return f.found < 0
}
