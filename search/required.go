package search

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/filter"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// maxRequired is the most patterns for which required strings are worked out.
const maxRequired = 1000

// Required returns lists of strings. A matching line holds one string of each list, if the case of the
// letters of ASCII is ignored. It is for an index or a filter that spares a search some text, and it
// parses the patterns again. There may be no lists, as for an empty pattern.
func (p *Pattern) Required() (lists [][]string) {
	if p.fuzzy != nil || p.text != nil || len(p.sources) > maxRequired {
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

// sourcesOf keeps no more of a long list than shows that it is too long.
func sourcesOf(patterns []string) []string {
	return slices.Clone(patterns[:min(len(patterns), maxRequired+1)])
}
