package search_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/sgrep/sgrep/search"
)

// editDistances returns the textbook distance of a string from each prefix of a text.
func editDistances(s, text []rune) []int {
	row := make([]int, len(text)+1)
	for j := range row {
		row[j] = j
	}
	for i := range s {
		above := slices.Clone(row)
		row[0] = i + 1
		for j := range text {
			replace := above[j]
			if s[i] != text[j] {
				replace++
			}
			row[j+1] = min(replace, above[j+1]+1, row[j]+1)
		}
	}
	return row
}

// naiveFuzzy returns all the spans of a line that match.
func naiveFuzzy(list []string, line string, opts search.Options) (spans []search.Span) {
	chars := func(s string) []rune {
		if opts.IgnoreCase {
			s = strings.ToLower(s)
		}
		return []rune(s)
	}
	text := chars(line)
	isEdge := func(outside int) bool {
		return outside < 0 || outside == len(text) || opts.Extent == search.Anywhere || opts.Extent == search.WholeWord && !unicode.IsLetter(text[outside])
	}
	for start := range text {
		for _, s := range list {
			for size, distance := range editDistances(chars(s), text[start:]) {
				if distance <= opts.Fuzzy && isEdge(start-1) && isEdge(start+size) {
					spans = append(spans, search.Span{Start: int64(len(string(text[:start]))), End: int64(len(string(text[:start+size])))})
				}
			}
		}
	}
	return spans
}

func TestFuzzyAgreesWithTheEditDistance(t *testing.T) {
	rng := rand.New(rand.NewPCG(31, 31))
	word := func(letters int) (s string) {
		for range letters {
			s += pick(rng, "a", "b", "c", "d", "A", "é", "É", "世", " ")
		}
		return s
	}
	typo := func(s string) string {
		chars := []rune(s)
		for range rng.IntN(4) {
			at := rng.IntN(len(chars) + 1)
			chars = slices.Replace(chars, at, min(at+rng.IntN(2), len(chars)), []rune(word(rng.IntN(2)))...)
		}
		return string(chars)
	}
	for range rounds(1500) {
		opts := search.Options{Syntax: search.Fixed, Fuzzy: 1 + rng.IntN(3), IgnoreCase: rng.IntN(3) == 0, Extent: search.Extent(rng.IntN(3)), CRLF: true}
		list := make([]string, 1+rng.IntN(3))
		for i := range list {
			list[i] = word(opts.Fuzzy + 1 + rng.IntN([]int{5, 5, 9, 70}[rng.IntN(4)]))
		}
		m := compile(t, opts, list...)
		var text string
		var want []int
		for range 6 {
			line := word(rng.IntN(2)*rng.IntN(60)) + typo(pick(rng, list...)) + word(rng.IntN(2)*rng.IntN(9))
			text += line + pick(rng, "\n", "\r\n")
			all := naiveFuzzy(list, line, opts)
			if len(all) > 0 {
				want = append(want, len(text)-1)
			}
			checkFuzzySpans(t, collect(t, m.Spans([]byte(line))), all)
		}
		for _, size := range []int{1, 7, 100, 1 << 20} {
			if got := scan(t, m, text, size, 3); !slices.Equal(got, want) {
				t.Fatalf("%q with %+v in %q, pieces of %d: lines end at %v, want %v", list, opts, text, size, got, want)
			}
		}
	}
}

// checkFuzzySpans checks that each span is a match, and that no match lies between them.
func checkFuzzySpans(t *testing.T, got, all []search.Span) {
	t.Helper()
	end := int64(0)
	for _, span := range append(got, search.Span{Start: 1 << 20}) {
		missed := slices.ContainsFunc(all, func(s search.Span) bool { return s.Start >= end && s.End <= span.Start })
		if missed || span.Start < end || span.End > 0 && !slices.Contains(all, span) {
			t.Fatalf("spans %v, of the matches %v", got, all)
		}
		end = span.End
	}
}

func TestFuzzySpansAreWhatAReaderWouldMark(t *testing.T) {
	m := compile(t, search.Options{Fuzzy: 1}, "hello")
	if got, want := matches(t, m, "hello, jello; ello hell helllo."), "hello,jello,ello,hell,helllo"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestFuzzyRefusesWhatIsNoLongString(t *testing.T) {
	for pattern, cause := range map[string]string{"a.*b": "plain strings", "éa": "longer", "": "longer"} {
		_, err := search.Compile([]string{"fine", pattern}, search.Options{Fuzzy: 2})
		if fault, ok := errors.AsType[*search.SyntaxError](err); !ok || fault.Index != 1 || !strings.Contains(fault.Cause, cause) {
			t.Errorf("%q: %v", pattern, err)
		}
	}
}

// Strings that cannot match make the list long, which changes the engine and must change nothing else.
func TestFuzzyListAgreesWithTheAutomaton(t *testing.T) {
	rng := rand.New(rand.NewPCG(32, 32))
	word := func(letters int) (s string) {
		for range letters {
			s += pick(rng, "a", "b", "c", "d", "e", "A", "é", "É", "世", "𝄞", " ", "\xff")
		}
		return s
	}
	for range rounds(400) {
		opts := search.Options{Syntax: search.Fixed, Fuzzy: 1 + rng.IntN(3), IgnoreCase: rng.IntN(3) == 0, Extent: search.Extent(rng.IntN(3)), CRLF: true, Bytes: rng.IntN(5) == 0}
		list := []string{word(opts.Fuzzy + 1 + rng.IntN(30)), word(opts.Fuzzy + 1 + rng.IntN(8))}
		few := compile(t, opts, list...)
		many := compile(t, opts, append(slices.Repeat([]string{"zzzzzzzz"}, 20), list...)...)
		var text string
		for range 4 {
			var line string
			for range 1 + rng.IntN(3) {
				s := pick(rng, list...)
				cut := rng.IntN(len(s))
				line += strings.Repeat("世.", rng.IntN(2)*rng.IntN(400)) + word(rng.IntN(2)*rng.IntN(20)) + s[:cut] + word(rng.IntN(3)) + s[cut+rng.IntN(2):]
			}
			text += line + pick(rng, "\n", "\r\n")
			if got, want := collect(t, many.Spans([]byte(line))), collect(t, few.Spans([]byte(line))); !slices.Equal(got, want) {
				t.Fatalf("%q with %+v in %q: spans %v, want %v", list, opts, line, got, want)
			}
		}
		want := scan(t, few, text, 1<<20, 3)
		for _, size := range []int{1 + rng.IntN(40), 1 << 20} {
			if got := scan(t, many, text, size, 3); !slices.Equal(got, want) {
				t.Fatalf("%q with %+v in %q, pieces of %d: lines end at %v, want %v", list, opts, text, size, got, want)
			}
		}
	}
}
