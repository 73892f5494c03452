package glob

import (
	"strings"
	"testing"
)

// The verdicts are those of ripgrep 15.2.
func TestExtendedDialect(t *testing.T) {
	for _, c := range []struct {
		line, path string
		want       Verdict
	}{
		{"{a/{x,b/y},c}.c", "a/b/y.c", Matched},
		{"{x,c/w}", "a/x", Unmatched}, // one slash ties all choices to the start
		{"a{,b}", "a", Unmatched},
		{"a{}b", "ab", Matched},
		{`a{\,,x}b`, "a,b", Matched},
		{"{[,],ab}", ",", Matched},
		{`a[\]`, `a\`, Matched},
		{"[[:alpha:]]", "a", Unmatched},
		{"[a-c-e]", "d", Matched},
		{"a/***/y", "a/b/c/y", Unmatched},
		{"a/{*,x}*", "a/b/c", Unmatched},
		{"a/{**/y,x}", "a/b/c/y", Matched},
		{"!", ".a", Negated},
		{"a\t ", "a", Matched},
		{"[a", "[a", Matched},
		{"{" + strings.Repeat("other,", 2000) + "a}", "a", Matched},
	} {
		var rules Rules
		err := rules.AddLine(c.line, Extended{OpenBrackets: true})
		parts := strings.Split(c.path, "/")
		if got := rules.Match(PathOf(parts[:len(parts)-1]), parts[len(parts)-1], false); got != c.want || err != nil {
			t.Errorf("%.40q on %q: verdict %d, want %d; %v", c.line, c.path, got, c.want, err)
		}
	}
}

func TestExtendedFaults(t *testing.T) {
	for line, want := range map[string]string{
		"[]":                        "unclosed character class",
		"[z-a]":                     "invalid range; 'z' > 'a'",
		"{a,{b}":                    "unclosed alternate group",
		"a}":                        "unopened alternate group",
		`a\`:                        "dangling",
		strings.Repeat("{a,b}", 40): "more than 1024 globs",
	} {
		if err := new(Rules).AddLine(line, Extended{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", line, err, want)
		}
	}
}

// FuzzExtended checks that no line panics, and that one pair of braces around a name changes nothing.
func FuzzExtended(f *testing.F) {
	f.Add(`*.{c,[!h-]}\?`, "a.c?")
	f.Add("!/{**/a,b}/", "a")
	f.Fuzz(func(t *testing.T, line, name string) {
		var rules, plain, braced Rules
		_ = rules.AddLine(line, Extended{AnyCase: true, OpenBrackets: true}) // it may well have a fault
		rules.Match(PathOf([]string{name}), name, true)
		if strings.Contains(line, ",") || plain.AddName(line, Matched) != nil {
			return
		}
		err := braced.AddName("{"+line+"}", Matched)
		if err != nil || plain.Match(Path{}, name, false) != braced.Match(Path{}, name, false) {
			t.Errorf("%q, %q: braces make a difference; %v", line, name, err)
		}
	})
}
