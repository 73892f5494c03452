package search_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

func TestRustSyntaxAgreesWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(32, 32))
	asciiWords := strings.NewReplacer(`\b`, `(?-u:\b)`, `\B`, `(?-u:\b)`) // Rust's \B would also hold inside a character
	for range rounds(60) {
		pattern := randomRegex(rng, 2, true)
		m := compile(t, search.Options{Syntax: search.Rust}, asciiWords.Replace(pattern))
		compareWithRegexp(t, m, regexp.MustCompile(strings.ReplaceAll(pattern, `\B`, `\b`)), randomText(rng, 100))
	}
}

func TestRustSyntaxGetsTheEnginesOfPerl(t *testing.T) {
	for _, pattern := range []string{"needle", "get(User|Group)", "(?i)error", `[a-z]+@[a-z]+`, `^ *return .*;$`, ".{0,120}word.{0,120}"} {
		rust, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Rust})
		perl, perlErr := search.Compile([]string{pattern}, search.Options{Syntax: search.Perl})
		if err != nil || perlErr != nil {
			t.Fatal(err, perlErr)
		}
		got, want := rust.Explain().File, perl.Explain().File
		if got.Name != want.Name || !slices.Equal(got.Filter, want.Filter) || rust.Query().String() != perl.Query().String() {
			t.Errorf("%q: %v and %v, want %v and %v", pattern, got, rust.Query(), want, perl.Query())
		}
	}
}

// The positions are those that ripgrep 15.2 gives.
func TestEmptyMatchesAcrossLinesAreAtEachByte(t *testing.T) {
	const text = "é \n世\xe4"
	want := "[{0 0} {1 1} {2 4} {5 5} {6 6} {7 7}]"
	pattern, err := search.Compile([]string{`(\s)*`}, search.Options{Syntax: search.Rust, Multiline: true, EmptyMatches: true})
	if err != nil {
		t.Fatal(err)
	}
	for size := 1; size <= len(text); size++ {
		m := pattern.NewTextMatcher()
		m.Reset(strings.NewReader(text), 0)
		var got []search.Span
		for start := 0; start < len(text); start += size {
			end := min(start+size, len(text))
			m.Feed([]byte(text[start:end]), int64(start), end == len(text))
			for match, found, _ := m.Next(); found; match, found, _ = m.Next() {
				if match != (search.Span{Start: 4, End: 4}) && match.Start < int64(len(text)) { // which ripgrep does not print
					got = append(got, match)
				}
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("in pieces of %d: %v, want %v", size, got, want)
		}
	}
}

func FuzzRustSyntax(f *testing.F) {
	f.Add(`(?x)(?<n>[\w&&[^a-c]--\p{Lu}]+?) \b{end} # z`, "dé", uint8(0))
	f.Add(`(?-u:\xA9|[^a]\B)\b(|é)*`, "é\xff", uint8(0x11))
	f.Add(`(?R)^\u{e9}{1, 2}$|[[:^alpha:]~~\d]`, "é\r1", uint8(6))
	f.Add(`(?<!a{,2}|\d?b)c`, "abc", uint8(0x80))
	f.Fuzz(func(t *testing.T, pattern, line string, bits uint8) {
		opts := search.Options{
			Syntax: search.Rust + search.Syntax(bits>>6%3), Extent: search.Extent(bits >> 4 & 3 % 3), EmptyMatches: true,
			IgnoreCase: bits&1 != 0, Bytes: bits&2 != 0, CRLF: bits&4 != 0, SmartCase: bits&8 != 0,
		}
		compiled, err := search.Compile([]string{pattern}, opts)
		if fault, ok := errors.AsType[*search.SyntaxError](err); ok && (fault.Offset < 0 || fault.Length < 0 || fault.Offset+fault.Length > len(pattern)) {
			t.Fatalf("%q: the fault is %+v", pattern, fault)
		}
		line = strings.ReplaceAll(line, "\n", " ")
		if err != nil || len(line) > 16 {
			t.Skip() // on a longer line, the backtracker may well give up
		}
		m := compiled.NewMatcher()
		selected, _, err := m.Scan([]byte(line+"\n"), make([]int, 1))
		if err != nil {
			t.Skip()
		}
		spans, end := 0, int64(-1)
		for span, err := range m.Spans([]byte(line)) {
			if err != nil {
				t.Skip()
			}
			if span.Start < end || span.End < span.Start || span.End == end || span.End > int64(len(line)) {
				t.Fatalf("%q in %q: span %v after %d", pattern, line, span, end)
			}
			end = span.End
			spans++
		}
		if opts.Syntax != search.PCRE2 && min(spans, 1) != selected {
			t.Fatalf("%q in %q: %d spans, and %d lines", pattern, line, spans, selected)
		}
	})
}
