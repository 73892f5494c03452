package search_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

// rounds is how often a property test goes round: less often in the short runs,
// such as under the race detector.
func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func compile(t testing.TB, opts search.Options, patterns ...string) *search.Matcher {
	t.Helper()
	pattern, err := search.Compile(patterns, opts)
	if err != nil {
		t.Fatalf("%q: %v", patterns, err)
	}
	return pattern.NewMatcher()
}

// scan returns the offsets of the terminators of the matching lines of text,
// which it feeds in pieces of the given size.
func scan(t testing.TB, m *search.Matcher, text string, size, room int) (found []int) {
	t.Helper()
	ends := make([]int, room)
	offset := 0
	for piece := range slices.Chunk([]byte(text), size) {
		for len(piece) > 0 {
			lines, read, err := m.Scan(piece, ends)
			if err != nil {
				t.Fatal(err)
			}
			for _, end := range ends[:lines] {
				found = append(found, offset+end)
			}
			if room == 3 {
				m.Shrink() // which must change nothing
			}
			clear(piece[:read]) // it may not be looked at again
			piece = piece[read:]
			offset += read
		}
	}
	return found
}

func collect(t testing.TB, spans iter.Seq2[search.Span, error]) (all []search.Span) {
	t.Helper()
	for span, err := range spans {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, span)
	}
	return all
}

func regexpSpans(oracle *regexp.Regexp, line string) (spans []search.Span) {
	for _, span := range oracle.FindAllStringIndex(line, -1) {
		if span[0] < span[1] {
			spans = append(spans, search.Span{Start: int64(span[0]), End: int64(span[1])})
		}
	}
	return spans
}

// compareWithRegexp checks the lines that m selects, for several sizes of
// piece, and the spans in them.
func compareWithRegexp(t testing.TB, m *search.Matcher, oracle *regexp.Regexp, text string) {
	t.Helper()
	var want []int
	offset := 0
	for line := range strings.Lines(text) {
		offset += len(line)
		line = strings.TrimSuffix(line, "\n")
		if oracle.MatchString(line) {
			want = append(want, offset-1)
		}
		if got, want := collect(t, m.Spans([]byte(line))), regexpSpans(oracle, line); !slices.Equal(got, want) {
			t.Fatalf("spans of %q in %q: %v, want %v", oracle, line, got, want)
		}
	}
	for i, size := range []int{1, 2, 7, 50, 1 << 20, 1 << 20} {
		m.Reset([]search.Input{search.File, search.Stream}[i%2])
		if got := scan(t, m, text, size, []int{1, 3, 1 << 16}[i%3]); !slices.Equal(got, want) {
			t.Fatalf("%q in %q, pieces of %d: lines end at %v, want %v", oracle, text, size, got, want)
		}
	}
}

func pick(rng *rand.Rand, from ...string) string { return from[rng.IntN(len(from))] }

// randomRegex uses only what grep and Go read alike. What is repeated never
// matches the empty string, where Perl and Go prefer different matches.
func randomRegex(rng *rand.Rand, depth int, lazy bool) string {
	var b strings.Builder
	for range 1 + rng.IntN(4) {
		switch n := rng.IntN(12); {
		case n == 0 && lazy: // in POSIX syntax, words are Unicode's and not Go's
			b.WriteString(pick(rng, `\b`, `\B`))
			continue
		case n == 1:
			b.WriteString(pick(rng, "^", "$"))
			continue
		case n == 2 && depth > 0:
			fmt.Fprintf(&b, "(%s|%s)", randomRegex(rng, depth-1, lazy), randomRegex(rng, depth-1, lazy))
			continue
		case n == 3 && depth > 0:
			fmt.Fprintf(&b, "(%s%s)", randomRegex(rng, depth-1, lazy), pick(rng, "a", "b", "."))
		default:
			b.WriteString(pick(rng, "a", "b", "c", "ab", "Zq", "é", "世", ".", "[ab]", "[^a]", "[a-é]", "[Zé世]", " "))
		}
		if rng.IntN(3) == 0 {
			b.WriteString(pick(rng, "*", "+", "?", "{2}", "{1,3}", "{2,}", "{0,2}", "{9}"))
			if lazy && rng.IntN(3) == 0 {
				b.WriteString("?")
			}
		}
	}
	return b.String()
}

func randomText(rng *rand.Rand, pieces int) string {
	var b strings.Builder
	for range rng.IntN(pieces) {
		piece := pick(rng, "a", "a", "b", "b", "c", "A", "Zq", "é", "É", "世", " ", "\n")
		if rng.IntN(40) == 0 {
			piece = strings.Repeat(piece, rng.IntN(150))
		}
		b.WriteString(piece)
	}
	return b.String() + "\n"
}

func TestRegularExpressionsAgreeWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range rounds(2000) {
		opts := search.Options{Syntax: []search.Syntax{search.Extended, search.Perl}[i%2], IgnoreCase: rng.IntN(4) == 0}
		pattern := randomRegex(rng, 2, opts.Syntax == search.Perl)
		if rng.IntN(3) == 0 {
			pattern += "|" + randomRegex(rng, 1, opts.Syntax == search.Perl)
		}
		forGo := pattern
		if opts.IgnoreCase {
			forGo = "(?i)" + pattern
		}
		oracle := regexp.MustCompile(forGo)
		if opts.Syntax == search.Extended {
			oracle.Longest()
		}
		text := randomText(rng, []int{30, 150, 150, 5000}[rng.IntN(4)]) // the long ones are swept
		compareWithRegexp(t, compile(t, opts, pattern), oracle, text)
		if opts.Syntax == search.Perl && len(text) < 60 { // the same by backtracking
			compareWithRegexp(t, compile(t, opts, "(?=)(?:"+pattern+")"), oracle, text)
		}
	}
}

func TestStringsAgreeWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	word := func(letters int) (s string) {
		for range 1 + rng.IntN(letters) {
			s += pick(rng, "a", "b", "A", "s", "ſ", "é", "É", "ⱥ", "Ⱥ", " ")
		}
		return s
	}
	for range rounds(1000) {
		opts := search.Options{Syntax: search.Fixed, IgnoreCase: rng.IntN(2) == 0, Algorithm: search.Algorithm(rng.IntN(5))}
		list := make([]string, []int{1, 1, 3, 20, 100}[rng.IntN(5)])
		for i := range list {
			list[i] = word(6)
		}
		forGo := strings.Join(list, "|")
		if rng.IntN(4) == 0 {
			opts.Extent = search.WholeLine
			forGo = "^(" + forGo + ")$"
		}
		if opts.IgnoreCase {
			forGo = "(?i)" + forGo
		}
		oracle := regexp.MustCompile(forGo)
		oracle.Longest()
		var text strings.Builder
		for range rng.IntN([]int{40, 40, 1500}[rng.IntN(3)]) {
			text.WriteString(pick(rng, word(9), pick(rng, list...), "\n", "\n"))
		}
		compareWithRegexp(t, compile(t, opts, list...), oracle, text.String()+"\n")
	}
}

func TestSetsTooLargeForTheTableFindAllTheirStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var (
		list []string
		text strings.Builder
		want []int
	)
	for i := range 40000 {
		s := fmt.Sprintf("<%016x%c>", rng.Uint64(), 'A'+rng.IntN(58))
		text.WriteString(s[:rng.IntN(len(s))] + s + "\n")
		if i%2 == 0 {
			list = append(list, s)
			want = append(want, text.Len()-1)
		}
	}
	m := compile(t, search.Options{Syntax: search.Fixed}, list...)
	if got := scan(t, m, text.String(), 1<<18, 1<<16); !slices.Equal(got, want) {
		t.Errorf("%d lines, want %d", len(got), len(want))
	}
}

func TestPatternThatOverflowsTheCache(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	text := make([]byte, 60000)
	for i := range text {
		text[i] = "ab"[rng.IntN(2)]
		if rng.IntN(500) == 0 {
			text[i] = '\n'
		}
	}
	for _, pattern := range []string{"[ab]*a[ab]{20}$", "a[ab]{16}bbb|b[ab]*a[ab]{14}c"} {
		oracle := regexp.MustCompile(pattern)
		oracle.Longest()
		compareWithRegexp(t, compile(t, search.Options{Syntax: search.Extended}, pattern), oracle, string(text)+"\n")
	}
}

// countingReader counts the bytes that are read from it.
type countingReader struct {
	io.ReaderAt
	read int
}

func (r *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	r.read += len(p)
	return r.ReaderAt.ReadAt(p, offset)
}

func TestSpansReadALongLineOnlyAFewTimes(t *testing.T) {
	const length = 600_000
	line := bytes.Repeat([]byte("a"), length)
	for pattern, want := range map[string]int{
		"a|a*b": length, "a|(aa)*b": length, "aaa|a*b|x*": length / 3, "x*|a*b": 0,
		"(a|aa)+$": 1, "aaa": length / 3, "a|aa": length / 2,
	} {
		source := &countingReader{ReaderAt: bytes.NewReader(line)}
		m := compile(t, search.Options{Syntax: search.Extended}, pattern)
		got := 0
		for _, err := range m.SpansAt(io.NewSectionReader(source, 0, length)) {
			got++
			if err != nil || source.read > 10*length {
				t.Fatalf("%s: read %d bytes for %d spans; error %v", pattern, source.read, got, err)
			}
		}
		if got != want {
			t.Errorf("%s: %d spans, want %d", pattern, got, want)
		}
	}
}

func TestSpansAtAgreesWithRegexpAcrossWindows(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	var b strings.Builder
	for b.Len() < 400_000 {
		b.WriteString(strings.ReplaceAll(randomText(rng, 1000), "\n", ""))
	}
	line := b.String()
	for _, pattern := range []string{"ab", "a|ab|é世|Zqa", "世[^世]*c", "(é|b)+ ", "^.*Zq"} {
		oracle := regexp.MustCompile(pattern)
		oracle.Longest()
		m := compile(t, search.Options{Syntax: search.Extended}, pattern)
		got := collect(t, m.SpansAt(io.NewSectionReader(strings.NewReader(line), 0, int64(len(line)))))
		if want := regexpSpans(oracle, line); !slices.Equal(got, want) {
			t.Errorf("%s: %d spans, want %d", pattern, len(got), len(want))
		}
	}
}

func TestMatchIsKnownAtTheByteThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		pattern string
		opts    search.Options
		text    string // its last byte settles the match
	}{
		{"login:", search.Options{}, "a login:"},
		{"LOGIN:", search.Options{IgnoreCase: true}, "a login:"},
		{"login", search.Options{Extent: search.WholeWord}, "logins loginé login—"},
		{`log[a-z]*: *`, search.Options{}, "a login:"},
		{`[éè]\+`, search.Options{}, "café"},
		{`in\>`, search.Options{}, "inn login:"},
	} {
		m := compile(t, c.opts, c.pattern)
		m.Reset(search.Stream)
		for i := range len(c.text) {
			scan(t, m, c.text[i:i+1], 1, 1)
			if got, want := m.Matched(), i == len(c.text)-1; got != want {
				t.Errorf("%q after %q: Matched is %v", c.pattern, c.text[:i+1], got)
			}
		}
	}
}

func TestBacktrackerGivesUpOnOneLineAndGoesOn(t *testing.T) {
	for name, c := range map[string]struct{ pattern, line, cause string }{
		"length":  {`(a)\1`, strings.Repeat("a", 4<<20+1), "too long for a pattern"},
		"choices": {`^(a|b)*\1c?$`, strings.Repeat("ab", 200_000), "too deep"},
		"steps":   {`^(a+)+\1$`, strings.Repeat("a", 60) + "b", "takes too long"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if testing.Short() && name == "steps" {
				t.Skip("takes the whole limit")
			}
			m := compile(t, search.Options{Syntax: search.Extended}, c.pattern)
			text := []byte(c.line + "\naa\n")
			ends := make([]int, 2)
			lines, read, err := m.Scan(text, ends)
			var limit *search.LimitError
			if lines != 0 || read != len(c.line)+1 || !errors.As(err, &limit) || !strings.Contains(err.Error(), c.cause) {
				t.Fatalf("%d lines in %d bytes, error %v", lines, read, err)
			}
			lines, _, err = m.Scan(text[read:], ends)
			if lines != 1 || err != nil {
				t.Errorf("afterwards: %d lines, error %v", lines, err)
			}
		})
	}
}

func FuzzDFAAgainstRegexp(f *testing.F) {
	f.Add("(a|ab)(c|bcd)*", "abcd\nacc")
	f.Add("^[^a]é+$|b{2,3}", "xéé\nbbbb")
	// Escapes, brace forms and stacked repeats are where the syntaxes differ.
	differs := regexp.MustCompile(`[\\\n\x{fffd}]|\(\?|[*+?}^$][*+?{]|\{[,}0]|,0|\[[:.=]|\[.*-.*-`)
	f.Fuzz(func(t *testing.T, pattern, text string) {
		oracle, err := regexp.Compile(pattern)
		if err != nil || differs.MatchString(pattern) {
			t.Skip()
		}
		compiled, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Extended})
		if err != nil {
			t.Skip()
		}
		oracle.Longest()
		compareWithRegexp(t, compiled.NewMatcher(), oracle, strings.ToValidUTF8(text, "?")+"\n")
	})
}
