package filters

import (
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search"
)

// minPrefilter is the length from which a string rules out enough lines to be searched for first.
const minPrefilter = 3

// A List is the filters of a search, the cheapest first. That is the main pattern.
type List struct {
	filters []Filter

	// prefilter, if set, matches a line of each unit that may pass, and is likely to match fewer than the main pattern.
	prefilter *search.Pattern
}

// NewList returns the list for a main pattern and some further filters, and adds what they need to a plan.
func NewList(main *search.Pattern, invert bool, further []Filter, plan *logs.Plan) (_ *List, err error) {
	l := &List{filters: append([]Filter{mainPattern(main, invert)}, further...)}
	slices.SortStableFunc(l.filters, func(a, b Filter) int { return cmp.Compare(a.Traits().Cost, b.Traits().Cost) })
	for _, f := range further {
		plan.Needs |= f.Traits().Needs
	}
	if len(further) == 0 || invert || main.Multiline() || !matchesAnyLine(main) {
		return l, nil
	}
	if rarest := l.rareStrings().Rarest(); rarest.Length >= minPrefilter {
		opts := search.Options{Syntax: search.Fixed, Bytes: true, IgnoreCase: rarest.Fold, NullData: main.Options().NullData}
		l.prefilter, err = search.Compile(rarest.Strings, opts)
	}
	return l, err
}

// rareStrings is Required for a prefilter, which needs less of a pattern.
func (l *List) rareStrings() required.Query {
	queries := make([]required.Query, len(l.filters))
	for i, f := range l.filters {
		if p, ok := f.(*pattern); ok {
			queries[i] = p.rareStrings()
		} else {
			queries[i] = f.Required()
		}
	}
	return required.All(queries...)
}

// matchesAnyLine guesses. Any other pattern is likely to rule out more lines than a required string does.
func matchesAnyLine(pattern *search.Pattern) bool {
	matched, _ := AnyLineMatches(pattern.NewMatcher(), []byte{'?', pattern.Terminator()})
	return matched
}

// OnlyMain reports whether the main pattern decides alone.
func (l *List) OnlyMain() bool { return len(l.filters) == 1 }

// Required returns the strings that a unit must hold to pass all filters.
func (l *List) Required() required.Query {
	queries := make([]required.Query, len(l.filters))
	for i, f := range l.filters {
		queries[i] = f.Required()
	}
	return required.All(queries...)
}
