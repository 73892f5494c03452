package search

import (
	"io"
	"iter"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// An outwardCase is a pattern with a rare part, and a text that is full of it.
type outwardCase struct {
	pattern string
	opts    Options
	lines   []string // without their ends
}

func randomOutwardCase(rng *rand.Rand) (c outwardCase) {
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	c.opts = Options{Syntax: Extended, IgnoreCase: rng.IntN(5) == 0, CRLF: true}
	if rng.IntN(2) == 0 {
		c.opts.Syntax = Perl
	}
	side := func() (text string) {
		for range rng.IntN(4) {
			if rng.IntN(8) == 0 {
				text += pick(`\b`, `\B`, "^", "$")
				continue
			}
			text += pick(".", ".", "a", "@", "Q", "€", "[ab]", "[a@]", "[^@]", "[^a]", "[aé]", "(a|b@)", "(a@+)", "(Q|ab)")
			repeat := pick("", "", "*", "+", "?", "{2}", "{0,3}", "{2,11}")
			if repeat != "" && c.opts.Syntax == Perl {
				repeat += pick("", "?")
			}
			text += repeat
		}
		return text
	}
	c.pattern = side() + pick("@", "@", "Qa", "@@", "€", "(@|Qb)", "[@Q]") + side()
	for range 25 {
		line := ""
		for range rng.IntN(16) {
			line += pick("a", "a", "b", "@", "@", "Q", " ", "€", pick("é", "q", "\r ", "aaaaaaaaaa", "b b b b b"))
		}
		c.lines = append(c.lines, line)
	}
	return c
}

// oracle is for text in which only ASCII counts as a word character, or the pattern does not ask.
func (c outwardCase) oracle() *regexp.Regexp {
	flags := ""
	if c.opts.IgnoreCase {
		flags = "(?i)"
	}
	re := regexp.MustCompile(flags + c.pattern)
	if c.opts.Syntax != Perl {
		re.Longest()
	}
	return re
}

func indexesOf(t *testing.T, spans iter.Seq2[Span, error]) (indexes [][]int) {
	t.Helper()
	for span, err := range spans {
		if err != nil {
			t.Fatal(err)
		}
		indexes = append(indexes, []int{int(span.Start), int(span.End)})
	}
	return indexes
}

// check runs each outward engine, and the spanner. It reports whether the pattern has them.
func (c outwardCase) check(t *testing.T, rng *rand.Rand, maxPiece int) (outward bool) {
	t.Helper()
	compiled, err := Compile([]string{c.pattern}, c.opts)
	if err != nil {
		t.Fatal(err)
	}
	oracle, m := c.oracle(), compiled.NewMatcher()
	var (
		text strings.Builder
		want []int
	)
	for _, line := range c.lines {
		text.WriteString(line + []string{"\n", "\r\n"}[rng.IntN(2)])
		matches := oracle.FindAllStringIndex(line, -1)
		if matches != nil {
			want = append(want, text.Len()-1)
		}
		if spans := indexesOf(t, m.Spans([]byte(line))); !slices.EqualFunc(spans, matches, slices.Equal) {
			t.Fatalf("%q with %+v in %.200q: %v, want %v", c.pattern, c.opts, line, spans, matches)
		}
	}
	m.addOutwardEngines()
	for i, e := range m.picker.engines {
		m.picker.chosen = i
		m.Reset(File)
		if got := matchingLines(t, m, rng, text.String(), maxPiece); !slices.Equal(got, want) {
			t.Fatalf("%q with %+v by %+v in %.2000q: lines end at %v, want %v", c.pattern, c.opts, e.describe(), text.String(), got, want)
		}
	}
	_, selects := m.picker.engines[0].(*outwardEngine)
	_, spans := m.spanner.(*outwardSpanner)
	return selects && spans
}

func TestOutwardMatchingAgreesWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(25, 25))
	outward, total := 0, 600
	for range total {
		c := randomOutwardCase(rng)
		if c.opts.Syntax != Perl && strings.Contains(strings.ToLower(c.pattern), `\b`) {
			for i, line := range c.lines {
				c.lines[i] = strings.ReplaceAll(line, "é", "€")
			}
		}
		if c.check(t, rng, 2000) {
			outward++
		}
	}
	if outward < total*2/3 {
		t.Errorf("only %d of %d patterns were matched outwards", outward, total)
	}
}

func TestOutwardSpansOfALineThatIsNotInMemory(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var text strings.Builder
	for text.Len() < 300_000 {
		text.WriteString([]string{"a", "aaaaaaa", "b", "@", "€", " ", "a@b"}[rng.IntN(7)])
	}
	line := text.String()
	for _, pattern := range []string{`.{0,40}@@.{0,40}`, `[ab€]+@[ab€]*`, `\b[ab]+@(a|b)+\b`, `(a@?)+@b$|@€@`, `@.*?@`, `@ @ .*?@@@@`, `€€€@.*€€€@`, `.{3}@.?$`} {
		compiled, err := Compile([]string{pattern}, Options{Syntax: Perl})
		if err != nil {
			t.Fatal(err)
		}
		spans := indexesOf(t, compiled.NewMatcher().SpansAt(io.NewSectionReader(strings.NewReader(line), 0, int64(len(line)))))
		if want := regexp.MustCompile(pattern).FindAllStringIndex(line, -1); !slices.EqualFunc(spans, want, slices.Equal) {
			t.Errorf("%s: %d spans, want %d, or others", pattern, len(spans), len(want))
		}
	}
}

func TestALongLineIsSkippedThroughInPieces(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, pattern := range []string{`[ab]+@[ab]+Q`, `\bQ@\b`, `(^|€)Q@.{0,3}$`, `a@.*Q@`, `.{0,20}€{2}Q`, `.*Q@a`, `a[^b]{9,30}@`} {
		c := outwardCase{pattern: pattern, opts: Options{Syntax: Perl, CRLF: true}}
		for range 16 {
			var line strings.Builder
			for range rng.IntN(40) {
				line.WriteString([]string{"a", "@", "Q", "Q@", "€", "€€", "a@b", strings.Repeat(" ", rng.IntN(5000))}[rng.IntN(8)])
			}
			c.lines = append(c.lines, line.String())
		}
		c.check(t, rng, 12_000)
	}
}

// Without an allowance, the first two would take years.
func TestOutwardMatchingHandsOverWhatTakesTooLong(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	pivots := strings.Repeat("a@", 400)
	for _, pattern := range []string{`@.*a.*a.*a.*a.*a.*a.*e`, `e.*a.*a.*a.*a.*a.*a.*@`, `@(a|@)*e`, `e(a|@)*@`, `[a@]*@a e?`} {
		for _, syntax := range []Syntax{Extended, Perl} {
			lines := []string{pivots, "e@a@aaaaaa e " + pivots, pivots + " e" + pivots + "e", "@e", pivots}
			if c := (outwardCase{pattern, Options{Syntax: syntax, CRLF: true}, lines}); !c.check(t, rng, 2000) {
				t.Errorf("%s is not matched outwards", pattern)
			}
		}
	}
}
