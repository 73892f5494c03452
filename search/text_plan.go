package search

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A textPlan is what all matchers share for a pattern whose matches may span lines.
type textPlan struct {
	enc       charset.Encoding
	ordered   bool
	joinsCRLF bool             // see [syntax.Tree.AllowCRLF]
	filters   []*filter.Filter // of which any will do, the most promising first

	emptyInChars bool // whether the empty string matches between the bytes of a character

	forward, reverse *dfa.Automaton
	exact            *backtrack.Program // in place of those

	behind      int64 // how far before its start a match may look
	independent bool  // see [TextMatcher.Independent]
}

func planText(tree *syntax.Tree, lines *regexPlan, patterns int) (*textPlan, error) {
	root := tree.Root
	switch {
	case root.Uses(syntax.SearchStart) || root.Commits():
		return nil, errors.New(`\G and (*COMMIT) are not supported in a pattern that can match across lines`)
	case root.Uses(syntax.Control) && patterns > 1:
		return nil, errors.New("where matches can span lines, verbs such as (*SKIP) are supported only in a single pattern")
	}
	p := &textPlan{enc: tree.Encoding, ordered: tree.Ordered, exact: lines.exact, behind: int64(root.Behind()) + 2*utf8.UTFMax}
	p.joinsCRLF = tree.JoinsCRLF
	p.emptyInChars = p.exact == nil && p.enc == charset.UTF8 && lines.emptyAt.Holds(syntax.Stray, syntax.Stray)
	p.independent = !root.Uses(syntax.ResetStart, syntax.Control)
	if p.exact == nil {
		p.forward = dfa.NewMultiline(lines.program)
		p.reverse = dfa.NewMultiline(nfa.Reverse(tree))
	}
	filters, promising := filter.New(tree)
	near := slices.IndexFunc(filters[:promising], (*filter.Filter).Near)
	if near > 0 {
		filters[0], filters[near] = filters[near], filters[0]
	}
	switch {
	case root.Uses(syntax.Control): // which must also be tried where there is no match
	case p.exact == nil && promising > 0:
		p.filters = slices.Concat(filters, filter.Plainer(filters))
	case near >= 0: // only one, as the starts that are tried decide whether a limit is met
		p.filters = filters[:1]
	}
	return p, nil
}

func (p *textPlan) describe() Engine {
	d := Engine{
		Name:   "multiline " + dfaName,
		Reason: "a match may span lines, and a DFA can stop at any byte; a pass backwards finds its start",
		Cost:   "O(n) while its states fit the cache",
	}
	if p.exact != nil {
		d.Name = "multiline " + backtrackerName
		d.Reason = "a match may span lines, and no automaton can decide this pattern"
		d.Cost = fmt.Sprintf("exponential, so the input is given up on past %d million steps and %d for each byte, or %d MiB from one start",
			backtrack.MaxSteps/1_000_000, backtrack.StepsPerByte, backtrack.Window>>20)
	}
	for i, f := range p.filters {
		shapes, scan := f.Describe()
		if i == 0 {
			d.Filter = shapes
			d.Skip = scan
		} else {
			d.Rivals = append(d.Rivals, Engine{Name: d.Name, Filter: shapes, Skip: scan})
		}
	}
	return d
}
