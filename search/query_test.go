package search_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search"
)

func queryOf(t *testing.T, opts search.Options, patterns ...string) required.Query {
	t.Helper()
	compiled, err := search.Compile(patterns, opts)
	if err != nil {
		t.Fatalf("%q: %v", patterns, err)
	}
	return compiled.Query()
}

func meets(text string, q required.Query) bool {
	lower := func(s string) string {
		b := []byte(s)
		for i, c := range b {
			if 'A' <= c && c <= 'Z' {
				b[i] += 'a' - 'A'
			}
		}
		return string(b)
	}
	has := func(s string, fold bool) bool {
		return strings.Contains(text, s) || fold && strings.Contains(lower(text), lower(s))
	}
	all := func(parts []bool) bool { return !slices.Contains(parts, false) }
	anyOne := func(parts []bool) bool { return slices.Contains(parts, true) }
	return required.Reduce(q, has, all, anyOne)
}

func TestQueryOfEachKindOfPattern(t *testing.T) {
	extended, perl := search.Options{Syntax: search.Extended}, search.Options{Syntax: search.Perl}
	for _, c := range []struct {
		opts          search.Options
		pattern, want string
	}{
		{extended, `timeout`, `"timeout"`},
		{extended, `took [0-9a-f]+ms.*retry`, `"took " and "ms" and "retry"`},
		{extended, `(GET|PUT) /users`, `"GET /users" or "PUT /users"`},
		{extended, `colou?r [1-2]`, `"color 1" or "color 2" or "colour 1" or "colour 2"`},
		{extended, `disk.*full|out of.*memory`, `("disk" and "full") or ("out of" and "memory")`},
		{extended, `x(ab)+y`, `"xab" and "aby"`},
		{extended, `(ab){2,3}c`, `"ababc"`},
		{extended, `error|.*`, `""`},
		{extended, `\<user\>=ann$`, `"user=ann"`},
		{search.Options{Extent: search.WholeLine}, `done`, `"done"`},
		{search.Options{IgnoreCase: true}, `Task`, `"task" or "taſk"`},
		{search.Options{IgnoreCase: true, Syntax: search.Perl}, `ink`, "\"ink\" or \"in\u212a\""},
		{search.Options{IgnoreCase: true, Bytes: true}, `Task`, `"task"`},
		{search.Options{IgnoreCase: true}, `Éa`, `"Éa" or "éa"`},
		{perl, `(?<=user=)\w+(?!root)(?=.*denied)`, `"user=" and "denied"`},
		{perl, `(key\w+)=\1;end`, `"key" and "=" and ";end"`},
		{perl, `first(*ACCEPT)second`, `""`},
		{search.Options{Syntax: search.Perl, Multiline: true, CRLF: true}, `try:\n\s*pass(?=\nnext)`, `"try:" and "pass"`},
		{search.Options{Syntax: search.Perl, Multiline: true}, `above\n\Kbelow`, `""`},
		{search.Options{Fuzzy: 1}, `receiver`, `"iver" or "rece"`},
		{search.Options{IgnoreAccents: true}, `creme`, `""`},
	} {
		if got := queryOf(t, c.opts, c.pattern).String(); got != c.want {
			t.Errorf("%q with %+v: %s, want %s", c.pattern, c.opts, got, c.want)
		}
	}
}

func TestQueryWithManySpellingsKeepsEachPart(t *testing.T) {
	for pattern, misses := range map[string][]string{
		"mississippi sessions":  {"mississippi", "missisippi sessions", "ississippi sessions", "mississippi session"},
		"превышено время":       {"превышено", "превышено бремя", "превышен время"},
		"id=[0-9][0-9][0-9];ok": {"id=123", "123;ok", "id=x23;ok"},
	} {
		q := queryOf(t, search.Options{IgnoreCase: true}, pattern)
		for _, text := range misses {
			if meets(text, q) {
				t.Errorf("%q meets %v", text, q)
			}
		}
	}
}

func TestQueryOfALongListHasEachString(t *testing.T) {
	list := make([]string, 3000)
	for i := range list {
		list[i] = fmt.Sprintf("Disk_%04d", i)
	}
	for _, opts := range []search.Options{{Syntax: search.Fixed}, {IgnoreCase: true}} {
		q := queryOf(t, opts, list...)
		if !meets("a Disk_0000", q) || !meets("Disk_2999", q) || meets("Disk_3000", q) {
			t.Errorf("%+v: %v", opts, q)
		}
	}
}

func TestEachMatchMeetsTheQuery(t *testing.T) {
	rng := rand.New(rand.NewPCG(27, 27))
	useful, total := 0, rounds(600)
	for range total {
		g := patternMaker{rng: rng, perl: rng.IntN(2) == 0}
		pattern := ""
		for range 1 + rng.IntN(5) {
			pattern += pick(rng, g.item(2), g.item(2), "ab", "sk", "[ab][ab][abs]", "(s|ké)", "(sk)?", "[abk]{1,3}", "(a.b|x@+)", `\s`)
		}
		opts := search.Options{Syntax: search.Extended, IgnoreCase: rng.IntN(2) == 0, Bytes: rng.IntN(5) == 0, Multiline: rng.IntN(4) == 0, CRLF: true}
		if g.perl {
			opts.Syntax = search.Perl
		}
		compiled, err := search.Compile([]string{pattern}, opts)
		if err != nil {
			continue
		}
		var text strings.Builder
		for range 200 {
			text.WriteString(pick(rng, "a", "b", "ab", "ab", "sk", "s", "x@", " ", "ké", pick(rng, "A", "ſ", "\u212a", "É", "SK", "\xa9"), pick(rng, "\n", "\r\n", "a")))
		}
		q := compiled.Query()
		for _, match := range matchingTexts(compiled, text.String()+"\n") {
			if !meets(match, q) {
				t.Fatalf("%q with %+v matches %q, which does not meet %v", pattern, opts, match, q)
			}
			if !q.IsEmpty() {
				useful++
			}
		}
	}
	if useful < total {
		t.Errorf("only %d matches were checked", useful)
	}
}

// matchingTexts returns the lines that match, or the matches if they may span lines.
func matchingTexts(compiled *search.Pattern, text string) (found []string) {
	if m := compiled.NewTextMatcher(); m != nil {
		m.Reset(strings.NewReader(text), 0)
		m.Feed([]byte(text), 0, true)
		for match, ok, _ := m.Next(); ok; match, ok, _ = m.Next() {
			found = append(found, text[match.Start:match.End])
		}
		return found
	}
	m := compiled.NewMatcher()
	for line := range strings.Lines(text) {
		if lines, _, _ := m.Scan([]byte(line), make([]int, 1)); lines > 0 {
			found = append(found, line)
		}
	}
	return found
}
