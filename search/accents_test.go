package search_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/sgrep/sgrep/search"
)

// withAccents gives the letters a, b and x of a text accents at random. It also returns the new
// offset of each old one.
func withAccents(rng *rand.Rand, text string) (accented string, offsets []int) {
	forms := map[byte][]string{
		'a': {"a", "à", "a\u0300", "ậ", "a\u0323\u0302", "â\u0323"},
		'A': {"A", "Å", "\u212b", "A\u030a"},
		'b': {"b", "b", "ḃ", "b\u0331"},
		'x': {"x", "ẍ", "x\u0301"},
	}
	for i := range len(text) {
		offsets = append(offsets, len(accented))
		if choices := forms[text[i]]; choices != nil {
			accented += pick(rng, choices...)
		} else {
			accented += text[i : i+1]
		}
	}
	return accented, append(offsets, len(accented))
}

// The reference is the search for the plain pattern in the plain text.
func TestAccentsChangeNoMatch(t *testing.T) {
	rng := rand.New(rand.NewPCG(41, 41))
	for range rounds(2000) {
		g := patternMaker{rng: rng, perl: rng.IntN(2) > 0}
		plain := strings.ReplaceAll(g.sequence(2), "é", "x")
		pattern, _ := withAccents(rng, strings.ReplaceAll(plain, `\b`, "\x00"))
		pattern = strings.ReplaceAll(pattern, "\x00", `\b`)
		opts := search.Options{Syntax: search.Extended, IgnoreCase: rng.IntN(4) == 0, Extent: search.Extent(rng.IntN(7) % 4 % 3)}
		if g.perl {
			opts.Syntax = search.Perl
		}
		if _, err := search.Compile([]string{plain}, opts); err != nil {
			continue // it refers to a group of another branch
		}
		reference := compile(t, opts, plain)
		opts.IgnoreAccents = true
		m := compile(t, opts, pattern)
		for range 8 {
			var line string
			for range rng.IntN(9) {
				line += pick(rng, "a", "a", "b", "ab", "x", "@", "x@", " ", "A", "世")
			}
			accented, offsets := withAccents(rng, line)
			want := collect(t, reference.Spans([]byte(line)))
			for i, span := range want {
				want[i] = search.Span{Start: int64(offsets[span.Start]), End: int64(offsets[span.End])}
			}
			got := collect(t, m.Spans([]byte(accented)))
			if !slices.Equal(got, want) || len(scan(t, m, accented+"\n", 1+rng.IntN(9), 1)) != len(scan(t, reference, line+"\n", 99, 1)) {
				t.Fatalf("%+q with %+v in %+q: %v, want %v", pattern, opts, accented, got, want)
			}
		}
	}
}

func TestWhichMarksAreIgnored(t *testing.T) {
	for _, c := range [][3]string{
		{"Lodz", "Łódź", "Łódź"}, {"οδος", "οδός", "οδός"}, {"еж", "ёж", "ёж"}, {"=", "≠ =", "="},
		{"[^é]", "eèx", "x"}, {"か", "が か", "か"}, {"が", "か\u3099 が か", "か\u3099,が"},
		{"\u1112\u1161\u11ab", "한", "한"}, {"\u0958", "\u0915\u093c \u0958 क", "\u0915\u093c,\u0958"},
	} {
		if got := matches(t, compile(t, search.Options{IgnoreAccents: true}, c[0]), c[1]); got != c[2] {
			t.Errorf("%q in %q: %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

// The expected values are what GNU grep -o prints under en_US.UTF-8 and under C.UTF-8.
func TestEquivalenceClasses(t *testing.T) {
	for equivalents, want := range map[bool]string{true: "a,à,Ä,ª,ø", false: "a"} {
		if got := matches(t, compile(t, search.Options{Equivalents: equivalents}, "[[=a=][=ó=]]"), "aàÄªæbø"); got != want {
			t.Errorf("%q, want %q", got, want)
		}
	}
}

// The reference is the search in the text as Unicode's compatibility form spells it.
func TestLigaturesMatchTheirLetters(t *testing.T) {
	rng := rand.New(rand.NewPCG(42, 42))
	word := func(parts int) (s string) {
		for range parts {
			s += pick(rng, "a", "f", "i", "l", "t", "j", "F", "ﬀx", "ﬁ", "ﬂ", "xﬃ", "xﬄ", "ﬆ", "ĳ", "ǉ", "և", " ")
		}
		return s
	}
	for range rounds(600) {
		opts := search.Options{Syntax: search.Syntax(rng.IntN(4)), IgnoreCase: rng.IntN(4) == 0, Extent: search.Extent(rng.IntN(2) * 2)}
		line := word(1 + rng.IntN(4))
		spelt := []rune(norm.NFKC.String(line))
		start := rng.IntN(len(spelt))
		pattern := pick(rng, word(1+rng.IntN(2)), string(spelt), string(spelt[start:start+1+rng.IntN(len(spelt)-start)]))
		want := scan(t, compile(t, opts, norm.NFKC.String(pattern)), string(spelt)+"\n", 99, 1)
		opts.IgnoreAccents = true
		if got := scan(t, compile(t, opts, pattern), line+"\n", 99, 1); len(got) != len(want) {
			t.Fatalf("%q with %+v in %q: %d lines, want %d", pattern, opts, line, len(got), len(want))
		}
	}
}

func TestLigaturesInRegularExpressions(t *testing.T) {
	for _, c := range [][3]string{
		{`fi(le|x)`, "ﬁle ﬁx fle", "ﬁle,ﬁx"}, {`ﬁ+`, "fiﬁi", "fiﬁ"}, {`[a-z]+`, "oﬃce", "oﬃce"}, {`[^a-z]`, "ﬁ!", "!"},
		{`coeur|Oeuvre`, "cœur Œuvre", "cœur,Œuvre"}, {`cæsar`, "caesar", "caesar"}, {`(?<=fi)le`, "ﬁxle", ""}, {`^ile`, "ﬁle", ""},
	} {
		if got := matches(t, compile(t, search.Options{Syntax: search.Perl, IgnoreAccents: true}, c[0]), c[1]); got != c[2] {
			t.Errorf("%q in %q: %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

func TestLongListFindsWhatItsWordsDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(43, 43))
	word := func() (s string) {
		for range 2 + rng.IntN(4) {
			s += pick(rng, "a", "é", "f", "i", "ﬁ", "s", "t")
		}
		return s
	}
	for range 10 {
		opts := search.Options{IgnoreAccents: true, Extent: search.Extent(rng.IntN(3))}
		var list, lines []string
		for range 40 {
			list = append(list, word())
			lines = append(lines, word(), word())
		}
		text := strings.Join(lines, "\n") + "\n"
		var want []int
		for _, pattern := range list {
			want = append(want, scan(t, compile(t, opts, pattern), text, 99, 9)...)
		}
		slices.Sort(want)
		if got := scan(t, compile(t, opts, list...), text, 99, 9); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("%q in %q: lines end at %v", list, text, got)
		}
	}
}
