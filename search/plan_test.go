package search

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"
)

func explain(t *testing.T, opts Options, patterns ...string) Plan {
	t.Helper()
	pattern, err := Compile(patterns, opts)
	if err != nil {
		t.Fatal(err)
	}
	return pattern.Explain()
}

func TestExplainNamesTheEnginesThatTheManualPromises(t *testing.T) {
	const (
		set       = "Aho-Corasick"
		dfa       = "lazy DFA"
		outward   = "outward matcher, with a lazy DFA for short reads"
		confirmed = "lazy DFA, then a backtracker on the lines that pass"
	)
	for _, c := range []struct {
		pattern             string
		opts                Options
		file, stream, spans string
	}{
		{"needle", Options{}, "Boyer-Moore", "KMP", "Boyer-Moore"},
		{"needle", Options{Extent: WholeWord}, "Boyer-Moore", "KMP", "Boyer-Moore"},
		{"ne{2}dle", Options{Syntax: Extended}, "Boyer-Moore", "KMP", "Boyer-Moore"},
		{"404", Options{IgnoreCase: true}, "Boyer-Moore", "KMP", "Boyer-Moore"},
		{"needle", Options{Algorithm: UseKMP}, "KMP", "KMP", "KMP"},
		{"needle", Options{Algorithm: UseBoyerMoore}, "Boyer-Moore", "Boyer-Moore", "Boyer-Moore"},
		{"needle", Options{Algorithm: UseRabinKarp}, "Rabin-Karp", "Rabin-Karp", "Rabin-Karp"},
		{"needle", Options{Algorithm: UseBruteForce}, "brute force", "brute force", "brute force"},
		{"needle", Options{IgnoreCase: true}, set, set, set},
		{"colou?r", Options{Syntax: Extended}, set, set, set},
		{"a|ab", Options{Syntax: Perl}, set, set, dfa},
		{"a.*e", Options{}, dfa, dfa, dfa},
		{`\w*@\w*`, Options{}, outward, outward, "outward matcher"},
		{`\w*@\w*`, Options{Algorithm: UseKMP}, dfa, dfa, "outward matcher"},
		{"", Options{}, dfa, dfa, dfa},
		{`a+\Kb`, Options{Syntax: Perl}, dfa, dfa, "backtracker"},
		{`\(a*\)b\1`, Options{}, confirmed, confirmed, "backtracker"},
	} {
		plan := explain(t, c.opts, c.pattern)
		got := []string{plan.File.Name, plan.Stream.Name, plan.Spans}
		want := []string{c.file, c.stream, c.spans}
		if !slices.Equal(got, want) {
			t.Errorf("%q with %+v: %q, want %q", c.pattern, c.opts, got, want)
		}
		if plan.File.Reason == "" || plan.File.Cost == "" || plan.Stream.Reason == "" || plan.Stream.Cost == "" {
			t.Errorf("%q with %+v: a reason or a cost is missing from %+v", c.pattern, c.opts, plan)
		}
	}
}

func TestExplainSpellsTheFilter(t *testing.T) {
	for pattern, want := range map[string][]string{
		`Failed password for .* from [0-9.]+`: {`"Failed password for "`},
		`[0-9]+\.[0-9]{1,2}:`:                 {`[0-9]\.[0-9]:`, `[0-9]\.[0-9][0-9]:`},
		`[XYa-c]+ Q\[`:                        {`[XYa-c]\x20Q\[`},
		`warning|fatal`:                       {`"fatal"`, `"warning"`},
		`.*`:                                  nil,
	} {
		got := explain(t, Options{Syntax: Extended, Algorithm: UseKMP}, pattern).File.Filter
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", pattern, got, want)
		}
	}
}

func TestExplainSpellsThePivot(t *testing.T) {
	for pattern, want := range map[string][]string{
		`\S+://\S+`:          {`"://"`},
		`\(.*\)`:             {`"("`},
		`.{0,9}(warn|fatal)`: {`"warn"`, `"fatal"`},
	} {
		if got := explain(t, Options{Syntax: Extended}, pattern).File.Filter; !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", pattern, got, want)
		}
	}
}

func TestExplainGivesTheOptionsInEffect(t *testing.T) {
	for _, c := range []struct {
		pattern     string
		given, want Options
	}{
		{"word", Options{SmartCase: true}, Options{SmartCase: true, IgnoreCase: true}},
		{"Word", Options{SmartCase: true}, Options{SmartCase: true}},
		{"word\r", Options{CRLF: true}, Options{}},
		{"word", Options{Algorithm: UseKMP, IgnoreCase: true}, Options{IgnoreCase: true}},
		{".*", Options{Algorithm: UseKMP}, Options{}},
		{"needle.*", Options{Algorithm: UseKMP}, Options{Algorithm: UseKMP}},
	} {
		if got := explain(t, c.given, c.pattern).Options; got != c.want {
			t.Errorf("%q: %+v, want %+v", c.pattern, got, c.want)
		}
	}
}

func TestExplainGivesTablesThatTheCallerMayChange(t *testing.T) {
	pattern, err := Compile([]string{"abacab"}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	first := pattern.Explain().Tables
	clear(first.Borders)
	clear(first.GoodSuffix)
	want := &Tables{
		String:     "abacab",
		Borders:    []int{0, 0, 1, 0, 1, 2},
		Last:       map[byte]int{'a': 4, 'b': 5, 'c': 3},
		GoodSuffix: []int{4, 4, 4, 4, 6, 1},
	}
	if got := pattern.Explain().Tables; !reflect.DeepEqual(got, want) {
		t.Errorf("%+v, want %+v", got, want)
	}
}

func TestExplainHasNoControlCharacters(t *testing.T) {
	const hostile = "\x1b]0;\u009b\x07"
	for _, patterns := range [][]string{{hostile}, {hostile, "x" + hostile}, {"Q\x1b\x07.*"}, {"Q\x1b[\x01-\x08]"}, nil} {
		plan := explain(t, Options{Syntax: Perl}, patterns...)
		if all := plan.Reading + plan.File.Skip + strings.Join(plan.File.Filter, ""); strings.ContainsFunc(all, unicode.IsControl) {
			t.Errorf("%q: %q", patterns, all)
		}
	}
}
