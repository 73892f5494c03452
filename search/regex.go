package search

import (
	"slices"
	"sync"

	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A regexPlan is what all matchers share for a regular expression.
type regexPlan struct {
	end      charset.LineEnd
	ordered  bool
	anchored bool // whether the DFA skips the rest of a line after a bad start

	// prefilters are the alternative ways to rule lines out before the DFA sees
	// them, the most promising first. One of them is empty, and lets all lines pass.
	prefilters []prefilter

	forward *dfa.Automaton
	reverse func() *dfa.Automaton // only spans need it

	// exact is the backtracker's program, set if the DFA cannot find the spans.
	// confirm is set if the DFA cannot even tell for sure which lines match.
	exact   *nfa.Program
	confirm bool
}

// A prefilter rules out lines that cannot match. The zero value rules out none.
type prefilter struct {
	filter   *filter.Filter
	required *stringPlan // set if the filter is just one string
}

func planRegex(tree *syntax.Tree, end charset.LineEnd, algorithm Algorithm) (*regexPlan, error) {
	forward, err := nfa.Compile(tree, nfa.Forward)
	if err != nil {
		return nil, err
	}
	p := &regexPlan{
		end:      end,
		ordered:  tree.Ordered,
		anchored: forward.Anchored,
		forward:  dfa.New(forward, end),
		reverse:  sync.OnceValue(func() *dfa.Automaton { return dfa.New(nfa.Reverse(tree), end) }),
		confirm:  tree.Root.Uses(syntax.Backref, syntax.Atomic, syntax.Look, syntax.NotLook),
	}
	if p.confirm || tree.Root.Uses(syntax.ResetStart) {
		p.exact, err = nfa.Compile(tree, nfa.Backtrack)
		if err != nil {
			return nil, err
		}
	}
	filters, promising := filter.New(tree)
	for _, f := range filters {
		pre := prefilter{filter: f}
		if text, ok := f.Required(); ok {
			pre.required = planStrings([]string{string(text)}, charset.NoFold, strset.Bounds{}, algorithm)
		}
		p.prefilters = append(p.prefilters, pre)
	}
	p.prefilters = slices.Insert(p.prefilters, promising, prefilter{})
	return p, nil
}

// hasRequiredString reports whether any prefilter is one exact string.
func (p *regexPlan) hasRequiredString() bool {
	return slices.ContainsFunc(p.prefilters, func(f prefilter) bool { return f.required != nil })
}

func (p *regexPlan) newEngines() (engines []engine) {
	scanner := p.forward.NewScanner()
	for _, pre := range p.prefilters {
		e := &dfaEngine{plan: p, prefilter: pre, scanner: scanner}
		if pre.required != nil {
			e.finder = pre.required.newFinder(pre.required.exact)
		}
		if p.confirm { // which lines it gives up on must not depend on timing
			return []engine{&confirmingEngine{candidates: e, matcher: backtrack.New(p.exact), end: p.end}}
		}
		engines = append(engines, e)
	}
	return engines
}

func (p *regexPlan) newSpanner() spanner {
	if p.exact != nil {
		goal := backtrack.Longest
		if p.ordered {
			goal = backtrack.Preferred
		}
		return &backtrackSpanner{matcher: backtrack.New(p.exact), prog: p.exact, goal: goal}
	}
	return dfaSpanner{dfa.NewSpanner(p.forward, p.reverse(), p.ordered)}
}

// A dfaSpanner is a spanner that never gives up.
type dfaSpanner struct{ *dfa.Spanner }

func (s dfaSpanner) name() string { return dfaName }

func (s dfaSpanner) Next() (start, end int64, _ error) {
	start, end = s.Spanner.Next()
	return start, end, nil
}
