package search

import (
	"slices"

	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/query"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// The most patterns for which [Pattern.Required] and [Pattern.Query] give anything.
const (
	maxRequired = 1000
	maxQueried  = 20_000
)

// Required returns lists of strings. A matching line holds one string of each list, if the case of the
// letters of ASCII is ignored. It is for a filter that spares a search some text, and it
// parses the patterns again. There may be no lists, as for an empty pattern.
func (p *Pattern) Required() (lists [][]string) {
	if p.fuzzy != nil || p.text != nil || len(p.sources) == 0 || len(p.sources) > maxRequired {
		return nil
	}
	tree, _ := syntax.Parse(p.sources, p.opts.forParser()) // they have been compiled
	if list, fold, ok := plainStrings(tree, p.end.Terminator); ok && len(list) > 0 && fold == charset.NoFold && !p.opts.IgnoreAccents && !tree.Multiline {
		return [][]string{list}
	}
	complete(tree, p.opts, p.end)
	filters, _ := filter.New(tree)
	for _, f := range filters {
		if list := f.Strings(); len(list) > 0 && !slices.Contains(list, "") {
			lists = append(lists, list)
		}
	}
	return lists
}

// Query returns all that is known of the strings in a matching line, or in a match that spans lines,
// as a tree of ands and ors. It is for the index of this module, and it parses the patterns again.
func (p *Pattern) Query() required.Query {
	if len(p.sources) == 0 {
		return required.Query{}
	}
	tree, _ := syntax.Parse(p.sources, p.opts.forParser()) // they have been compiled
	if p.fuzzy != nil {
		list, fold, _ := syntax.Strings(tree)
		tree.Root = &syntax.Node{Op: syntax.Alternate}
		for _, piece := range piecesOf(list, p.opts.Fuzzy, tree.Encoding) {
			tree.Root.Subs = append(tree.Root.Subs, &syntax.Node{Op: syntax.Literal, Text: piece, Fold: fold})
		}
	}
	tree.Multiline = p.Multiline()
	return query.Of(tree)
}

// sourcesOf keeps nothing of a list that is too long to be parsed again.
func sourcesOf(patterns []string) []string {
	if len(patterns) > maxQueried {
		return nil
	}
	return slices.Clone(patterns)
}
