package search_test

import (
	"slices"
	"testing"

	"github.com/sgrep/sgrep/search"
)

func TestGroupNames(t *testing.T) {
	for _, c := range []struct{ patterns, want []string }{
		{[]string{`a`}, []string{""}},
		{[]string{`(?<a>x)(y)(?P<b>(?'c'z))`}, []string{"", "a", "", "b", "c"}},
		{[]string{`(?J)(?<a>x)|(?<a>y)`}, []string{"", "a", "a"}},
		{[]string{`(?|(?<a>x)|(?<a>y))(?<b>z)`}, []string{"", "a", "b"}},
		{[]string{`(?<a>x)`, `(?<b>y)(?<c>z)`}, []string{"", "a", "c"}},
	} {
		pattern, err := search.Compile(c.patterns, search.Options{Syntax: search.Perl})
		if err != nil {
			t.Fatal(err)
		}
		if got := pattern.GroupNames(); !slices.Equal(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.patterns, got, c.want)
		}
	}
}
