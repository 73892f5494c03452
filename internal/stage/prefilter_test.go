package stage

import (
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

// The empty main pattern brings the prefilter in, with the string that the further one requires.
func TestPrefilterKeepsEachCaseThatAPatternMatches(t *testing.T) {
	const repeats = 100
	text := strings.Repeat("timeout\nTimeout\nTIMEOUT\ntime\n", repeats)
	for _, c := range []struct {
		pattern    string
		ignoreCase bool
		want       int64
	}{
		{"timeout", true, 3},
		{"TIMEOUT", true, 3},
		{"[Tt]imeout", false, 2},
		{"Timeout", false, 1},
	} {
		and, err := search.Compile([]string{c.pattern}, search.Options{Syntax: search.Extended, IgnoreCase: c.ignoreCase})
		if err != nil {
			t.Fatal(err)
		}
		s := newSearcher(t, "", Options{Query: &Query{And: []*search.Pattern{and}}})
		if result, err := s.Search(t.Context(), strings.NewReader(text), Sink{}); result.Selected != c.want*repeats || err != nil {
			t.Errorf("%+v: %d lines, %v", c, result.Selected, err)
		}
	}
}
