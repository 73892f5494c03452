package search

import (
	"bytes"
	"slices"
	"strconv"
	"sync"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/syntax"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A regexPlan is what all matchers share for a regular expression.
type regexPlan struct {
	end      charset.LineEnd
	ordered  bool
	anchored bool // whether the DFA skips the rest of a line after a bad start

	// gates are the ways to rule lines out before the DFA sees them, the most
	// promising first. One of them lets all pass.
	gates []gate

	forward *dfa.Automaton
	reverse func() *dfa.Automaton // only spans need it

	// exact is set if the DFA cannot find the spans, and confirm if it
	// cannot even tell for sure which lines match.
	exact   *nfa.Program
	confirm bool
}

// A gate has a filter, which may be just one string, or it is open.
type gate struct {
	filter   *filter.Filter
	required *stringPlan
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
		if p.exact, err = nfa.Compile(tree, nfa.Backtrack); err != nil {
			return nil, err
		}
	}
	filters, promising := filter.New(tree)
	for _, f := range filters {
		g := gate{filter: f}
		if text, ok := f.Required(); ok {
			g.required = planStrings([]string{string(text)}, charset.NoFold, strset.Bounds{}, algorithm)
		}
		p.gates = append(p.gates, g)
	}
	p.gates = slices.Insert(p.gates, promising, gate{})
	return p, nil
}

func (p *regexPlan) newEngines() (engines []engine) {
	scanner := p.forward.NewScanner()
	for _, g := range p.gates {
		e := &dfaEngine{plan: p, gate: g, scanner: scanner}
		if g.required != nil {
			e.finder = g.required.newFinder(g.required.exact)
		}
		if p.confirm { // which lines it gives up on must not depend on a race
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

// A dfaEngine runs the DFA over the lines that pass the filter. A line that
// spans pieces always passes: the filter cannot resume, and the DFA can.
type dfaEngine struct {
	plan *regexPlan
	gate
	finder  stringFinder // of the required string
	scanner *dfa.Scanner
	midLine bool
}

func (e *dfaEngine) reset() {
	e.scanner.Reset()
	e.midLine = false
}

func (e *dfaEngine) shrink() { e.scanner.Shrink() }

func (e *dfaEngine) automaton() table.Automaton {
	if e.filter != nil || e.plan.anchored {
		return nil
	}
	return e.scanner
}

const dfaName = "lazy DFA"

func (e *dfaEngine) describe() Engine {
	d := Engine{
		Name:   dfaName,
		Reason: "the pattern is more than a list of strings, and a DFA can stop at any byte",
		Cost:   "O(n) while its states fit the cache, and else O(nm)",
	}
	switch {
	case e.required != nil:
		finder := describeFinder(e.finder)
		d.Filter, d.Skip = []string{strconv.Quote(e.required.sample.first[0])}, finder.Name+" finds the filter"
		if d.Cost += "; for the filter, " + finder.Cost; finder.Skip != "" {
			d.Skip += ", with " + finder.Skip
		}
	case e.filter != nil:
		d.Filter, d.Skip = e.filter.Describe()
	case e.plan.anchored:
		d.Skip = "a line is left as soon as its start cannot match"
	default:
		d.Reason += "; it requires nothing rare enough for a filter"
	}
	return d
}

func (e *dfaEngine) next(text []byte) (int, error) {
	terminator := e.plan.end.Terminator
	for pos := 0; pos < len(text); {
		start, end := pos, pos
		if !e.midLine {
			from, to := e.candidates(text[pos:])
			start += e.runUp(text[pos : pos+from])
			start += vector.LastIndexByte(text[start:pos+from], terminator) + 1
			end += max(to-1, from)
		}
		rest := bytes.IndexByte(text[end:], terminator)
		if end += rest + 1; rest < 0 {
			end = len(text)
		}
		if i := e.scanner.Scan(text[start:end]); i >= 0 {
			return start + i, nil
		}
		pos, e.midLine = end, text[end-1] != terminator
	}
	return -1, nil
}

// runUp returns where the DFA may start in the text before the first candidate, if
// its line does not start later. The DFA takes that place for the start of a line, but no
// match can start within two characters of it.
func (e *dfaEngine) runUp(before []byte) int {
	if e.filter == nil || e.plan.confirm {
		return 0
	}
	return max(e.filter.Earliest(before)-2*utf8.UTFMax, 0)
}

// candidates is [filter.Filter.Find], by whatever means the gate has.
func (e *dfaEngine) candidates(text []byte) (from, to int) {
	switch {
	case e.filter == nil:
		return 0, len(text)
	case e.required == nil:
		return e.filter.Find(text)
	}
	if from, _ = e.finder.Find(strset.Text{Bytes: text}, 0, &e.required.bounds, false); from < 0 {
		return len(text), len(text)
	}
	return from, from + 1
}
