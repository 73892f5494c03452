package search_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

var perl = search.Options{Syntax: search.Perl}

// The expected values are what GNU grep -oP prints.
func TestTheRestOfPerl(t *testing.T) {
	for _, c := range [][3]string{
		{`\((?:[^()]++|(?R))*\)`, "f(a(b)c) ((d)", "(a(b)c),(d)"},
		{`^((.)(?1)\2|.?)$`, "level", "level"},
		{`(?(DEFINE)(?<byte>25[0-5]|1?\d?\d))\b(?&byte)\.\g<byte>\b`, "1.255 1.256", "1.255"},
		{`(a|b)(?-1)\1`, "abb aba", "aba"},
		{`(?+1)-(\d)`, "1-2", "1-2"},
		{`(<)?\w+(?(1)>|;)`, "<a> b; <c; d>", "<a>,b;,c;"},
		{`(?(?!\d)[a-z]+|\d\d)`, "ab123", "ab,12"},
		{`(a(?(R1)b|(?1)c))`, "aabc", "aabc"},
		{`(?(VERSION>=10.4)new|old)`, "old new", "new"},
		{`"[^"]*"(*SKIP)(*F)|\w+`, `a "b c" d`, "a,d"},
		{`a(*:m)a(*SKIP:m)x|ab`, "aab", "ab"},
		{`a+(*PRUNE)b|ac`, "aac", ""},
		{`a+(*COMMIT)b`, "aac ab", ""},
		{`(*COMMIT)ab`, "xab", "ab"},
		{`(?:a+(*THEN)ab|a)c`, "aabc ac", "ac"},
		{`(a(?>b(*ACCEPT)c)d)e`, "abx", "ab"},
		{`(?|(a)|(b))\1`, "ab bb", "bb"},
		{`(?J)(?:(?<n>a)|(?<n>b))\k<n>`, "ab bb", "bb"},
		{"(?xx)[a b]\u2028+", "ab a", "ab,a"},
		{`\G\d`, "12a3", "1,2"},
		{`\X`, "e\u0301🇫🇷각", "e\u0301,🇫🇷,각"},
		{`(*plb:a)b(*nla:c)(?C1)`, "abc abd", "b"},
		{`(?<=(?1))(\d\d)`, "1234", "34"},
		{`[\Q\E^\g]`, "g^", "^"},
		{`\p{Han}+`, "a日本、語", "日本、語"},
		{`\p{sc=Hani}+`, "日本、語", "日本,語"},
		{`\p{ Script-Extensions : grek }\p{Xwd}\p{Xuc}\p{Emoji}\p{bc=AL}\p{ID_Start}`, "α_@😀عx", "α_@😀عx"},
		{`(*UCP)[[:blank:]][[:graph:]][[:punct:]]`, "\u00a0€+ a€", "\u00a0€+"},
	} {
		if got := matches(t, compile(t, perl, c[0]), c[1]); got != c[2] {
			t.Errorf("%q in %q: %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

func TestPerlPatternsKeepTheirGroupsAndVerbsApart(t *testing.T) {
	m := compile(t, perl, `(a)\1`, `(b)(?1)`, `c+(*COMMIT)d`, `"[^"]*"(*SKIP)(*F)|x`, `<(?R)?>`)
	if got, want := matches(t, m, `c cd "x aa" bb x <<>>`), "aa,bb,x,<<>>"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestRecursionHasALimit(t *testing.T) {
	m := compile(t, perl, `^(<(?1)?>)$`)
	for depth, fails := range map[int]bool{10_000: false, 10_002: true} {
		lines, _, err := m.Scan([]byte(strings.Repeat("<", depth)+strings.Repeat(">", depth)+"\n"), make([]int, 1))
		_, gaveUp := errors.AsType[*search.LimitError](err)
		if gaveUp != fails || (lines == 0) != fails || fails && !strings.Contains(err.Error(), "10000 levels") {
			t.Errorf("%d levels: %d lines, error %v", depth, lines, err)
		}
	}
}

// controlItem makes a part of a pattern that has two groups. A call always comes after a character.
func controlItem(rng *rand.Rand, depth int) string {
	inner := func() string { return controlItem(rng, depth-1) + controlItem(rng, depth-1) }
	switch n := rng.IntN(12); {
	case n < 2:
		return pick(rng, "(*SKIP)", "(*PRUNE)", "(*THEN)", "(*COMMIT)", "(*F)", `\1`)
	case n == 2:
		return pick(rng, "a(?1)", "b(?2)?", "c(?R)?")
	case n < 6 && depth > 0:
		return "(?:" + inner() + "|" + inner() + ")" + pick(rng, "", "", "?", "+")
	case n == 6 && depth > 0:
		return "(?(" + pick(rng, "1", "2", "R", "?=a", "?<!b") + ")" + inner() + "|" + inner() + ")"
	case n == 7 && depth > 0:
		return "(?>" + inner() + ")"
	}
	return pick(rng, "a", "b", "c", "a+", "b*", ".", "[ab]", "c?")
}

func TestControlFlowAgreesWithGNUGrep(t *testing.T) {
	if version, _ := exec.CommandContext(t.Context(), "grep", "--version").Output(); !strings.Contains(string(version), "(GNU grep) 3.8") {
		if os.Getenv("CI") == "true" && !strings.Contains(string(version), "(GNU grep)") {
			t.Fatal("needs GNU grep")
		}
		if os.Getenv("CI") != "true" { // other versions come with other faults of PCRE2
			t.Skip("needs GNU grep 3.8")
		}
	}
	rng := rand.New(rand.NewPCG(21, 21))
	var text strings.Builder
	for range 300 {
		text.WriteString(pick(rng, "a", "a", "b", "b", "c", "ab", "\n"))
	}
	text.WriteByte('\n')
	for range rounds(600) {
		// PCRE2's optimisations change what verbs do.
		pattern := fmt.Sprintf("(*NO_START_OPT)(*NO_AUTO_POSSESS)(%s%s)%s(%s|%s)",
			controlItem(rng, 1), controlItem(rng, 2), controlItem(rng, 2), controlItem(rng, 1), controlItem(rng, 1))
		want, finished := gnuGrep(t, pattern, text.String())
		if !finished {
			continue
		}
		_, got := asGrep(t, compile(t, perl, pattern), text.String(), 1+rng.IntN(50))
		if got == want {
			continue
		}
		// Its compiler and its interpreter each have faults of their own.
		if interpreted, _ := gnuGrep(t, "(*NO_JIT)"+pattern, text.String()); got != interpreted {
			t.Errorf("%q:\n got %.200q\nwant %.200q", pattern, got, want)
		}
	}
}

func gnuGrep(t *testing.T, pattern, text string) (_ string, finished bool) {
	t.Helper()
	grep := exec.CommandContext(t.Context(), "grep", "-obP", pattern)
	grep.Stdin = strings.NewReader(text)
	out, _ := grep.CombinedOutput()
	if grep.ProcessState.ExitCode() > 1 && !strings.Contains(string(out), "exceeded") {
		t.Fatalf("%q: %s", pattern, out)
	}
	return string(out), grep.ProcessState.ExitCode() <= 1
}
