package glob

import (
	"math/rand/v2"
	"path"
	"strings"
	"testing"
)

func TestAgreesWithPathMatchWhereThatApplies(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	random := func(pieces ...string) (s string) {
		for range rng.IntN(6) {
			s += pieces[rng.IntN(len(pieces))]
		}
		return s
	}
	for range 50000 {
		pattern := random("a", "b", "*", "*", "?", "[a-b]", "[^a]", `\*`)
		name := random("a", "b", "c", "*")
		if want, _ := path.Match(pattern, name); Match(pattern, name) != want {
			t.Fatalf("Match(%q, %q) is not %v", pattern, name, want)
		}
	}
}

func TestWhereFnmatchDiffers(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"*.c", "dir/a.c", true},
		{"*.c", "\xff\xfe.c", true},
		{"\xff", "\xfe", false},
		{"?", "é", true},
		{"[!a]", "b", true},
		{"[]a]", "]", true},
		{"[a-]", "-", true},
		{"[[:digit:]x]", "7", true},
		{"[[:upper:]]", "a", false},
		{"[a", "[a", true},
		{strings.Repeat("*a", 50) + "b", strings.Repeat("a", 200), false},
	} {
		if Match(c.pattern, c.name) != c.want {
			t.Errorf("Match(%q, %q) is not %v", c.pattern, c.name, c.want)
		}
	}
}

// FuzzRules checks that no list of rules panics, and that a last rule decides.
func FuzzRules(f *testing.F) {
	f.Add("*.o\n!/a/**/[b-\\]\r\n\\#x\\ \n**/", "a/b/c.o")
	f.Fuzz(func(t *testing.T, file, name string) {
		parts := strings.Split(name, "/")
		dirs, name := PathOf(parts[:len(parts)-1]), parts[len(parts)-1]
		var rules Rules
		rules.AddFile(file)
		rules.Match(dirs, name, false)
		rules.Add("!*")
		if name != "" && rules.Match(dirs, name, true) != Negated {
			t.Errorf("%q: the last rule does not decide on %q", file, name)
		}
		for _, pattern := range Expand(file[:min(len(file), 200)]) {
			Match(pattern, name)
		}
	})
}

// FuzzShortcuts checks that what passes over names quickly agrees with Match.
func FuzzShortcuts(f *testing.F) {
	for _, pattern := range []string{"*.c", "a*a", `a\*`, `*\.c`, "[a", "*[ab].c", "?.*", "*\xa9", "é*", "a"} {
		for _, name := range []string{"a", "aa", "a*", "a.c", "[a", "é"} {
			f.Add(pattern, name)
		}
	}
	f.Fuzz(func(t *testing.T, pattern, name string) {
		if compiled := Compile(pattern); compiled.Match(name) != Match(pattern, name) {
			t.Errorf("%q, %q: the compiled pattern differs", pattern, name)
		}
		var rules Rules
		if !rules.Add("/"+pattern) || len(rules.rules[0].dirs) > 0 || name == "" {
			return
		}
		if want := Match(rules.rules[0].name.text, bytewise(name)); (rules.Match(Path{}, name, true) == Matched) != want {
			t.Errorf("%q, %q: the rule's verdict is not %v", pattern, name, want)
		}
	})
}
