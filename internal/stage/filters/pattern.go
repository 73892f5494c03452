package filters

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search"
)

// A pattern lets a unit pass if one of its lines matches, or if none does.
type pattern struct {
	pattern *search.Pattern
	traits  Traits
}

func mainPattern(p *search.Pattern, invert bool) Filter {
	if invert {
		return &pattern{p, Traits{Cost: MainPattern, Scope: NoLine}}
	}
	return &pattern{p, Traits{Cost: MainPattern}}
}

// And is the filter for a further pattern that must match.
func And(p *search.Pattern) Filter { return &pattern{p, Traits{Cost: ScansLine}} }

// Not is the filter for one that must not.
func Not(p *search.Pattern) Filter { return &pattern{p, Traits{Cost: ScansLine, Scope: NoLine}} }

func (f *pattern) Traits() Traits { return f.traits }

func (f *pattern) Required() required.Query {
	if f.traits.Scope == NoLine {
		return required.Query{}
	}
	return f.pattern.Query()
}

// rareStrings is the part of Required that is quick to work out, and good for a prefilter.
func (f *pattern) rareStrings() required.Query {
	if f.traits.Scope == NoLine {
		return required.Query{}
	}
	var all []required.Query
	for _, list := range f.pattern.Required() {
		choices := make([]required.Query, len(list))
		for i, text := range list {
			choices[i] = required.InAnyCase(text)
		}
		all = append(all, required.Any(choices...))
	}
	return required.All(all...)
}

func (f *pattern) NewTester() Tester {
	if f.pattern.Multiline() {
		return foundElsewhere{}
	}
	return patternTester{f.pattern.NewMatcher()}
}

// A patternTester can also be given a line in parts.
type patternTester struct{ matcher *search.Matcher }

func (t patternTester) Test(text []byte, _ *logs.Entry) Outcome {
	matched, err := AnyLineMatches(t.matcher, text)
	return Outcome{Holds: matched, GaveUp: err}
}

// foundElsewhere stands for a main pattern whose matches may span lines. See [Unit.Match].
type foundElsewhere struct{}

func (foundElsewhere) Test([]byte, *logs.Entry) Outcome { return Outcome{} }

// AnyLineMatches reads text up to the end of its first matching line. An error is a
// [*search.LimitError], for a line before any that matches.
func AnyLineMatches(matcher *search.Matcher, text []byte) (bool, error) {
	var end [1]int
	lines, _, err := matcher.Scan(text, end[:])
	return lines > 0, err
}
