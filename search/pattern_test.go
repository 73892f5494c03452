package search_test

import (
	"errors"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

// matches returns what -o would print for line, joined with commas.
func matches(t *testing.T, m *search.Matcher, line string) string {
	t.Helper()
	var found []string
	for _, span := range collect(t, m.Spans([]byte(line))) {
		found = append(found, line[span.Start:span.End])
	}
	return strings.Join(found, ",")
}

// The expected values are what GNU grep -o prints.
func TestCornersOfEachSyntax(t *testing.T) {
	for syntax, cases := range map[search.Syntax][][3]string{
		search.Basic: {
			{`*a`, "a*a", "*a"}, {`\(*a\)`, "a*a", "*a"}, {`^*`, "*a*", "*"}, {`a^b$c`, "a^b$c", "a^b$c"},
			{`a\{,2\}b`, "aaab", "aab"}, {`\{1\}`, "{1}", "{1}"}, {`a\|ab\|`, "ab", "ab"}, {`a+?`, "aa+?", "a+?"},
			{`[]\]`, `a]\`, `],\`}, {`[[=a=][.-.]]`, "a-b", "a,-"}, {`[^]-]`, "]-x", "x"},
			{`\<é\w*\>`, "né été", "été"}, {`\(a\)\1\|aab`, "aab", "aab"}, {`\(.\)\(.\)\2\1`, "xéжжé", "éжжé"},
			{"\xff.", "\xff\xff \xffa", "\xff ,\xffa"}, {`a.b`, "a\xffb", ""}, {`\bb`, "\xe9b \xa9b", "b"},
		},
		search.Extended: {
			{`a{1`, "a{1", "a{1"}, {`a{x}`, "a{x}", "a{x}"}, {`a)`, "a)", "a)"}, {`(|a)b`, "ab b", "ab,b"},
			{`a{1,2}{2}`, "aaaaa", "aaaa"}, {`(a|ab)(c|bcd)`, "abcd", "abcd"}, {`\s\S`, "a\u2003b", "\u2003b"},
		},
		search.Fixed: {{`a.*[`, "a.*[ ab[", "a.*["}, {"\xa9", "é", "\xa9"}},
		search.Perl: {
			{`a|ab`, "ab", "a"}, {`<.+?>`, "<a><b>", "<a>,<b>"}, {`a++a|b`, "aaab", "b"}, {`(?>a|ab)c`, "abc ac", "ac"},
			{`id=\K\d+`, "7 id=42", "42"}, {`(?<=a|bb)c(?!d)`, "acd bbc c", "c"}, {`(a)(?<=\1)b`, "ab", "ab"},
			{`\x{e9}\x41\101\cI\e`, "éAA\t\x1b", "éAA\t\x1b"}, {`\p{Greek}+\P{L}`, "αβ1 a1", "αβ1"}, {`\Q.*\E+`, "a.**", ".**"},
			{`(?<q>['"]).*?\k<q>`, `'a"b'c"`, `'a"b'`}, {`(a)\g{-1}\g1`, "aaaa", "aaa"}, {`a(?i)b|c`, "aB C AB", "aB,C"},
			{`(?x) a [ ] b # c`, "a b", "a b"}, {`(|a)+b?`, "aab", "b"}, {`(a|b*)*c`, "abbac", "abbac"},
			{`\w+`, "aéb", "a,b"}, {`(*UCP)\w+`, "aéb", "aéb"}, {`[\]\d-]+`, "a]1-", "]1-"}, {`a{,2}`, "a{,2}", "a{,2}"},
		},
	} {
		for _, c := range cases {
			if got := matches(t, compile(t, search.Options{Syntax: syntax}, c[0]), c[1]); got != c[2] {
				t.Errorf("%q in %q: %q, want %q", c[0], c[1], got, c[2])
			}
		}
	}
}

func TestIgnoringCaseWhereTheLengthChanges(t *testing.T) {
	const line = "ſ ı \u212a Ⱥ İ" // long s, dotless i, Kelvin sign
	for syntax, want := range map[search.Syntax]string{search.Extended: "ſ,ı,Ⱥ", search.Perl: "ſ,\u212a,Ⱥ"} {
		for _, pattern := range []string{"s|i|k|ⱥ", "[sikⱥ]+"} {
			if got := matches(t, compile(t, search.Options{Syntax: syntax, IgnoreCase: true}, pattern), line); got != want {
				t.Errorf("%q: %q, want %q", pattern, got, want)
			}
		}
	}
}

// GNU grep has faults under -w, so the truth here is its manual: the longest
// match, at the leftmost place, that has no word character on either side.
func TestWholeWordsFollowTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range rounds(2000) {
		var pattern, line string
		for range 1 + rng.IntN(3) {
			pattern += pick(rng, "a", "b", "-", ".", "a*", "-?", "(a|a-b)", ".{0,2}", "[ab]+")
		}
		for range rng.IntN(12) {
			line += pick(rng, "a", "b", "-", "-")
		}
		whole := regexp.MustCompile("^(" + pattern + ")$")
		var want []string
		selected := false
		for start := 0; start <= len(line); start++ {
			for end := len(line); end >= start && (start == 0 || line[start-1] == '-'); end-- {
				if (end == len(line) || line[end] == '-') && whole.MatchString(line[start:end]) {
					selected = true
					if end > start {
						want = append(want, line[start:end])
						start = end - 1
					}
					break
				}
			}
		}
		m := compile(t, search.Options{Syntax: search.Extended, Extent: search.WholeWord}, pattern)
		if got := matches(t, m, line); got != strings.Join(want, ",") || (len(scan(t, m, line+"\n", 1, 1)) == 1) != selected {
			t.Fatalf("%q in %q: %q, want %q, selected %v", pattern, line, got, want, selected)
		}
	}
}

func TestFaultsAreNamedAndPlaced(t *testing.T) {
	type fault struct {
		pattern string
		offset  int
		cause   string
	}
	for syntax, faults := range map[search.Syntax][]fault{
		search.Basic: {
			{`ab\(c`, 2, `unmatched \(`}, {`a\)`, 1, `unmatched \)`}, {`a\{1`, 1, `unmatched \{`}, {`a\{x\}`, 1, "invalid content"},
			{`a\`, 1, "trailing backslash"}, {`\(a\)\|\1`, 7, "invalid back reference"}, {`a[b`, 1, "unmatched ["},
			{`[z-a]`, 1, "invalid range"}, {`[[:foo:]]`, 1, "class name"},
			{`[:space:]`, 0, "[[:space:]]"}, {`[[.ch.]]`, 1, "collation"},
		},
		search.Extended: {
			{`a{32768}`, 1, "at most 32767"}, {`a{2,1}`, 1, "minimum is above"}, {`a{}`, 1, "invalid content"},
			{strings.Repeat("(", 100_000), 1000, "nests too deeply"}, {"a" + strings.Repeat("*", 100_000), 4002, "nests too deeply"},
		},
		search.Perl: {
			{`(a)(?2)`, 3, "no such group"}, {`(?(1)a|b)`, 2, "no such group"}, {`(a)(?(1)a|b|c)`, 3, "two branches"},
			{`(?(DEFINE)a|b)`, 0, "one branch"}, {`(?<n>a)(?<n>b)`, 7, "(?J)"}, {`(?<=(a(?1)))`, 4, "fixed length"},
			{`a(*LEAP)`, 1, "(*LEAP)"}, {`(*sr:a)`, 0, "script run"}, {`(*napla:a)`, 0, "non-atomic"}, {`(*CRLF)a`, 0, "(*CRLF)"},
			{`\C`, 0, `\C`}, {`(*MARK)`, 0, "name"}, {`(*SKIP)+`, 7, "quantifier"}, {`(*UCP)a`, 0, "only some"}, {`\p{Klingon}`, 0, "Klingon"},
			{`(?<=a+)b`, 4, "fixed length"}, {`a**`, 2, "quantifier"}, {`\2(a)`, 0, "no such group"}, {`\y`, 0, `\y`},
			{`\x{110000}`, 0, "no character"}, {"a\xff", 1, "UTF-8"}, {`a)`, 1, "unmatched )"}, {`(?=\K)`, 3, `\K`},
		},
	} {
		for _, want := range faults {
			_, err := search.Compile([]string{"fine", want.pattern}, search.Options{Syntax: syntax})
			got, ok := errors.AsType[*search.SyntaxError](err)
			if !ok || got.Index != 1 || got.Offset != want.offset || !strings.Contains(got.Cause, want.cause) {
				t.Errorf("%.20q: %v, want %q at %d", want.pattern, err, want.cause, want.offset)
			}
		}
	}
}

func TestPatternsThatExpandTooFarAreRefused(t *testing.T) {
	for _, pattern := range []string{"(a{1000}){1000}{1000}", "((){1000}){1000}{1000}", "(a{16}){16}{16}{16}{16}{16}{16}{16}"} {
		_, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Extended})
		if err == nil || !strings.Contains(err.Error(), "too big") {
			t.Errorf("%s: error %v", pattern, err)
		}
	}
}

// FuzzCompile gives any bytes to every parser. What compiles must select the same
// lines in pieces of any size, and only those lines may have spans.
func FuzzCompile(f *testing.F) {
	f.Add(`\(a*\)\1[[:alpha:]]\{2,\}`, "aabc", uint8(0))
	f.Add(`(?i)(?<=\bx)\p{L}++\K\Q]\E`, "xé]", uint8(3))
	f.Add("(\xff|[^a])+\\>", "\xff\xc3b", uint8(0x1d))
	f.Add(`(?J)(?<n>a(?(?=b)(?1)|\G)(*THEN)|(*:m)\X(*SKIP:m))\k<n>(?R)?(*ACCEPT)`, "aab", uint8(3))
	f.Add("\\(e\u0301\\)\\1\\B[[=a=]]", "éea", uint8(0x40))
	f.Add("\xa9\\>\\|héllo", "é hallo", uint8(0x84))
	f.Fuzz(func(t *testing.T, pattern, line string, bits uint8) {
		opts := search.Options{
			Syntax:     search.Syntax(bits & 3),
			IgnoreCase: bits&4 != 0,
			Bytes:      bits&8 != 0,
			Extent:     search.Extent(bits >> 4 & 3 % 3),

			IgnoreAccents: bits>>6 == 1,
			Fuzzy:         int(bits >> 7),
			Equivalents:   true,
		}
		compiled, err := search.Compile([]string{pattern}, opts)
		if fault, ok := errors.AsType[*search.SyntaxError](err); ok && (fault.Offset < 0 || fault.Offset > len(pattern)) {
			t.Fatalf("%q: the fault is at %d", pattern, fault.Offset)
		}
		line = strings.ReplaceAll(line, "\n", " ")
		if err != nil || len(line) > 16 {
			t.Skip() // on a longer line, the backtracker may well give up
		}
		m := compiled.NewMatcher()
		if _, _, err := m.Scan([]byte(line+"\n"), make([]int, 1)); err != nil {
			t.Skip()
		}
		selected := scan(t, m, line+"\n", 100, 1)
		m.Reset(search.Stream)
		if piecemeal := scan(t, m, line+"\n", 1, 1); !slices.Equal(piecemeal, selected) {
			t.Fatalf("%q in %q: %v at once, %v byte by byte", pattern, line, selected, piecemeal)
		}
		end := int64(0)
		for span, err := range m.Spans([]byte(line)) {
			if err == nil && (len(selected) == 0 || span.Start < end || span.End <= span.Start || span.End > int64(len(line))) {
				t.Fatalf("%q in %q: span %v after %d, lines %v", pattern, line, span, end, selected)
			}
			end = span.End
		}
	})
}

// The expected values are what GNU grep -o prints.
func TestPartOfACharacterIsFoundByEveryEngine(t *testing.T) {
	for _, opts := range []search.Options{{}, {IgnoreCase: true}} {
		for _, pattern := range []string{"\xa9", "\\(\\)\\1\xa9", "\xa9\\+", "x*\xa9", "\xa9\\|q.*q"} {
			m := compile(t, opts, pattern)
			if got := matches(t, m, "é \xa9"); got != "\xa9,\xa9" || len(scan(t, m, "é\n", 1, 1)) != 1 {
				t.Errorf("%q with %+v: %q", pattern, opts, got)
			}
		}
	}
	for _, c := range [][3]string{
		{"\xe2\x80.*", "a“b", "\xe2\x80"}, {".\xe2\x80", "é“b", "é\xe2\x80"}, {"\x9c[а-я]\\+", "“жук!", "\x9cжук"},
		{"\\<é\\w*\xe2", "né… été…", "été\xe2"}, {"\\(é\\)\\1\xe2", "éÉ… éé…", "éÉ\xe2,éé\xe2"},
	} {
		if got := matches(t, compile(t, search.Options{IgnoreCase: true}, c[0]), c[1]); got != c[2] {
			t.Errorf("%q in %q: %q, want %q", c[0], c[1], got, c[2])
		}
	}
}
