package search

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/backtrack"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/dfa"
	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/growing"
	"github.com/sgrep/sgrep/search/internal/nfa"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A textPlan is what all matchers share for a pattern whose matches may span lines.
type textPlan struct {
	enc     charset.Encoding
	ordered bool
	filter  *filter.Filter // may be nil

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
	p.independent = !root.Uses(syntax.ResetStart, syntax.Control)
	if p.exact == nil {
		p.forward = dfa.NewMultiline(lines.program)
		p.reverse = dfa.NewMultiline(nfa.Reverse(tree))
	}
	filters, promising := filter.New(tree)
	switch near := slices.IndexFunc(filters[:promising], (*filter.Filter).Near); {
	case root.Uses(syntax.Control): // which must also be tried where there is no match
	case near >= 0:
		p.filter = filters[near]
	case promising > 0 && p.exact == nil:
		p.filter = filters[0]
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
		d.Cost = fmt.Sprintf("exponential, so the input is given up on past %d million steps or %d MiB from one start",
			backtrack.MaxSteps/1_000_000, backtrack.Window>>20)
	}
	if p.filter != nil {
		d.Filter, d.Skip = p.filter.Describe()
	}
	return d
}

// noLimit is later than any position, and can still be added to.
const noLimit = math.MaxInt64 / 4

// candidates returns a stretch of the text from pos on, as [filter.Filter.Find] does. The next match
// starts at earliest or later, and does not end before first.
func (p *textPlan) candidates(text *growing.Text, pos int64) (earliest, first, last int64) {
	if p.filter == nil {
		return pos, pos, noLimit
	}
	view := text.From(pos)
	from, to := p.filter.Find(view)
	if from == len(view) { // but the end of the view may cut what the filter looks for
		from = max(len(view)-2*filter.MaxLength, 0)
		to = len(view)
	}
	charAt := func(i int) int64 {
		for !p.enc.StartsChar(view, i) {
			i--
		}
		return pos + int64(i)
	}
	return charAt(p.filter.Earliest(view[:from])), charAt(from), pos + int64(to)
}
