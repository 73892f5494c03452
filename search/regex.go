package search

import (
	"slices"
	"sync"

	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/bitnfa"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/starts"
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

	program *nfa.Program
	forward *dfa.Automaton
	reverse func() *dfa.Automaton // only spans need it
	starts  func() *starts.Plan   // likewise

	// bits is for the lines of a pattern with too many states. It returns nil if that is too long.
	bits func() *bitnfa.Automaton

	// exact is the backtracker's program, set if the DFA cannot find the spans.
	// confirm is set if the DFA cannot even tell for sure which lines match.
	exact    *backtrack.Program
	confirm  bool
	consumes bool // whether a match can be anything but empty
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
		program:  forward,
		forward:  dfa.New(forward, end),
		reverse:  sync.OnceValue(func() *dfa.Automaton { return dfa.New(nfa.Reverse(tree), end) }),
		starts:   sync.OnceValue(func() *starts.Plan { return starts.NewPlan(tree, forward, starts.Analyse(forward)) }),
		bits:     sync.OnceValue(func() *bitnfa.Automaton { return bitnfa.New(forward) }),
		consumes: tree.Root.Consumes(),
		confirm:  tree.Root.NeedsBacktracking(),
	}
	if p.confirm || tree.Root.Uses(syntax.ResetStart) {
		p.exact, err = backtrack.Compile(tree, backtrack.Referenced)
		if err != nil {
			return nil, err
		}
	}
	filters, promising := filter.New(tree)
	if promising > 0 {
		filters = append(filters, filter.Plainer(filters[:1])...)
	}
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
	var matcher *backtrack.Matcher
	if p.confirm {
		matcher = backtrack.New(p.exact)
	}
	for _, pre := range p.prefilters {
		e := &dfaEngine{plan: p, prefilter: pre, scanner: scanner}
		if pre.required != nil {
			e.finder = pre.required.newFinder(pre.required.exact)
		}
		if p.confirm {
			engines = append(engines, &confirmingEngine{candidates: e, matcher: matcher})
		} else {
			engines = append(engines, e)
		}
	}
	return engines
}

func (p *regexPlan) newSpanner() spanner {
	switch {
	case p.exact == nil:
		return newDFASpanner(p)
	case !p.consumes:
		return noSpanner{}
	case p.ordered:
		return &backtrackSpanner{matcher: backtrack.New(p.exact), goal: backtrack.Preferred}
	}
	return &backtrackSpanner{matcher: backtrack.New(p.exact), goal: backtrack.Longest}
}
