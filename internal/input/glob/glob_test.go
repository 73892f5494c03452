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
		dirs, name := parts[:len(parts)-1], parts[len(parts)-1]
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
