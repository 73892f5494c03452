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
	"github.com/sgrep/sgrep/search/internal/pivot"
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
	lines   *dfa.Automaton        // tells which lines match; it may be for a shorter pattern than forward
	reverse func() *dfa.Automaton // only spans need it
	starts  func() *starts.Plan   // likewise

	// The pattern split at its rarest part, to select lines and to find spans. Each may return nil.
	linePivot, spanPivot func() *pivot.Plan

	// bits is for the lines of a pattern with too many states. It returns nil if that is too long.
	bits func() *bitnfa.Automaton

	// exact is the backtracker's program, set if the DFA cannot find the spans.
	// confirm is set if the DFA cannot even tell for sure which lines match.
	exact    *backtrack.Program
	confirm  bool
	consumes bool // whether a match can be anything but empty

	emptyAt syntax.Assertion // where the pattern matches the empty string, unless exact is set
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
		end:       end,
		ordered:   tree.Ordered,
		program:   forward,
		forward:   dfa.New(forward, end),
		reverse:   sync.OnceValue(func() *dfa.Automaton { return dfa.New(nfa.Reverse(tree), end) }),
		starts:    sync.OnceValue(func() *starts.Plan { return starts.NewPlan(tree, forward, starts.Analyse(forward)) }),
		linePivot: sync.OnceValue(func() *pivot.Plan { return pivot.ForLines(tree, forward, end) }),
		spanPivot: sync.OnceValue(func() *pivot.Plan { return pivot.ForSpans(tree, forward, end) }),
		consumes:  tree.Root.Consumes(),
		confirm:   tree.Root.NeedsBacktracking(),
		emptyAt:   tree.Root.EmptyAt(),
	}
	if p.confirm || tree.Root.Uses(syntax.ResetStart) {
		p.exact, err = backtrack.Compile(tree, backtrack.Referenced)
		if err != nil {
			return nil, err
		}
	}
	if algorithm != Auto || p.exact != nil {
		p.linePivot = func() *pivot.Plan { return nil } // it has no use for an algorithm, and cannot backtrack
	}
	p.planLines(tree, algorithm)
	return p, nil
}

// planLines plans the DFA and the prefilters. They leave out a long repeat at either end of the pattern, as in
// .{0,120}word.{0,120}, which makes many states and hides where a match starts, and does not change which lines match.
func (p *regexPlan) planLines(tree *syntax.Tree, algorithm Algorithm) {
	program := p.program
	p.lines = p.forward
	if p.exact == nil && !tree.Multiline && hasLongEnd(tree.Root) {
		tree = tree.With(syntax.Trim(tree.Root.Items(nil)))
		program, _ = nfa.Compile(tree, nfa.Forward) // the whole has compiled
		p.lines = dfa.New(program, p.end)
	}
	p.anchored = program.Anchored
	p.bits = sync.OnceValue(func() *bitnfa.Automaton { return bitnfa.New(program) })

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
}

// hasLongEnd reports whether a pattern starts with a repeat such as .*, or has one such as .{0,20} at either end.
func hasLongEnd(root *syntax.Node) bool {
	const manyCounts = 8
	items := root.Items(nil)
	if len(items) == 0 {
		return false
	}
	first, last := items[0], items[len(items)-1]
	return first.Max == syntax.Unbounded && first.Min == 0 || first.Max-first.Min >= manyCounts || last.Max-last.Min >= manyCounts
}

// hasRequiredString reports whether any prefilter is one exact string.
func (p *regexPlan) hasRequiredString() bool {
	return slices.ContainsFunc(p.prefilters, func(f prefilter) bool { return f.required != nil })
}

func (p *regexPlan) newEngines() (engines []engine) {
	scanner := p.lines.NewScanner()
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
	case p.exact == nil && p.spanPivot() != nil:
		return newOutwardSpanner(p)
	case p.exact == nil:
		return newDFASpanner(p, p.forward.NewAnchored(p.ordered))
	case !p.consumes:
		return noSpanner{}
	}
	return p.newBacktrackSpanner()
}

func (p *regexPlan) newBacktrackSpanner() *backtrackSpanner {
	if p.ordered {
		return &backtrackSpanner{matcher: backtrack.New(p.exact), goal: backtrack.Preferred}
	}
	return &backtrackSpanner{matcher: backtrack.New(p.exact), goal: backtrack.Longest}
}
