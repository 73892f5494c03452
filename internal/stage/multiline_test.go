package stage

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

func newMultilineSearcher(t *testing.T, pattern string, syntax search.Syntax, opts Options) *Searcher {
	t.Helper()
	compiled, err := search.Compile([]string{pattern}, search.Options{Syntax: syntax, Multiline: true, CRLF: true})
	if err != nil {
		t.Fatal(err)
	}
	return New(compiled, opts)
}

// A naiveUnit is some lines, and whether a match touches them.
type naiveUnit struct {
	lines    []string // as describe gives them, but for whether they are selected
	text     string
	touched  bool
	selected bool
}

// naiveUnits cuts a text at each line end that no match spans, or as a record, not at all.
func naiveUnits(re *regexp.Regexp, text string, firstLine int, record bool) (units []naiveUnit) {
	matches := re.FindAllStringIndex(text, -1)
	start, joined := 0, false
	for i, line := range slices.Collect(strings.Lines(text)) {
		if !joined {
			units = append(units, naiveUnit{})
		}
		u := &units[len(units)-1]
		line = strings.TrimSuffix(line, "\n")
		end := start + len(line)
		joined = record
		var spans [][]int
		for _, m := range matches {
			if m[0] <= end && m[1] > start {
				u.touched = true
				joined = joined || m[1] > end+1
				if m[0] < end || line == "" {
					spans = append(spans, []int{max(m[0], start) - start, min(m[1], end) - start})
				}
			}
		}
		u.lines = append(u.lines, fmt.Sprintf("%d %q %v", firstLine+i, line, spans))
		u.text += line + "\n"
		start = end + 1
	}
	return units
}

func naiveMultiline(re *regexp.Regexp, text string, opts Options) (lines []string, count int64) {
	parts := []string{text}
	if opts.Query.Records {
		parts = strings.Split(strings.ReplaceAll(text, "\nc", "\n\x00c"), "\x00")
	}
	var units []naiveUnit
	number := 1
	for _, part := range parts {
		units = append(units, naiveUnits(re, part, number, opts.Query.Records)...)
		number += strings.Count(part, "\n")
	}
	for i, u := range units {
		excluded := len(opts.Query.Not) > 0 && strings.Contains(u.text, "bb")
		if u.touched != opts.Invert && !excluded && (count < opts.MaxCount || opts.MaxCount == 0) {
			units[i].selected = true
			count++
		}
	}
	for i, u := range units {
		near := units[max(i-int(opts.After), 0):min(i+int(opts.Before)+1, len(units))]
		for _, line := range u.lines {
			if slices.ContainsFunc(near, func(u naiveUnit) bool { return u.selected }) {
				lines = append(lines, fmt.Sprint(u.selected, " ", line))
			}
		}
	}
	return lines, count
}

func collectMultiline(t *testing.T, s *Searcher, input io.Reader) (lines []string, count int64) {
	t.Helper()
	result, err := s.SearchInput(t.Context(), Input{Reader: input, Overlap: alwaysOverlap{}}, Sink{Line: func(line *delivery.Line) error {
		var (
			text  strings.Builder
			spans [][]int
		)
		for span := range line.Spans() {
			spans = append(spans, []int{int(span.Start), int(span.End)})
		}
		_, err := line.WriteTo(&text)
		lines = append(lines, fmt.Sprintf("%v %d %q %v", line.Selected, line.Number, strings.TrimSuffix(text.String(), "\r"), spans))
		return err
	}})
	if err != nil {
		t.Fatal(err)
	}
	return lines, result.Selected
}

// randomMultilinePattern never matches the empty string, where Go has a rule of its own.
func randomMultilinePattern(rng *rand.Rand) string {
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	part := func() (s string) {
		for range rng.IntN(3) {
			s += pick("a", "b", "é", "QZ", `\n`, `\n`, ".", `\s`, "[^a]", `(a|b\n)`) + pick("", "", "", "*", "+", "?") + pick("", "", "", "", "^", "$")
		}
		return s
	}
	pattern := part() + pick("a", "b", "QZ", "QZ", `\n`) + part() + pick(`\n`, `\s*`, `[^c]*`, `\n?`) + part()
	return pick("", "", "(?s)") + pattern + pick("", "", "|a"+part())
}

// endThenStart finds the patterns that may ask for a ^ after a $ has consumed a CR.
var endThenStart = regexp.MustCompile(`\$.*[*?]\^`)

func TestMultilineAgreesWithRegexp(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	trials := 2000
	if testing.Short() {
		trials = 200
	}
	bb, recordStart := newSearcher(t, "bb", Options{}).spec.units.Pattern, newSearcher(t, "^c", Options{}).spec.units.Pattern
	for range trials {
		pattern := randomMultilinePattern(rng)
		re := regexp.MustCompile("(?m)" + pattern)
		syntax := search.Perl
		switch rng.IntN(3) {
		case 0:
			syntax = search.Extended
			re.Longest()
		case 1:
			pattern = "(?>" + pattern + ")" // which takes the backtracker
		}
		var text string
		for range rng.IntN([]int{30, 300, 900}[rng.IntN(3)]) {
			text += []string{"a", "a", "b", "b", "c", " ", "é", "\n", "\n", "\n", "xxxxxxxxxxxxxxxxxxxxxxx", "QZ"}[rng.IntN(11+rng.IntN(2))]
		}
		opts := Options{Numbers: true, Invert: rng.IntN(5) == 0, Before: rng.Int64N(3), After: rng.Int64N(3), MaxCount: 3 * rng.Int64N(2) * rng.Int64N(2), Threads: 1 + rng.IntN(3)}
		opts.Query = &Query{Records: rng.IntN(4) == 0, RecordStart: recordStart}
		if rng.IntN(5) == 0 {
			opts.Query.Not = []*search.Pattern{bb}
		}
		if strings.Contains(strings.ReplaceAll(pattern, "[^", ""), "^") { // for Go, a line starts after the last newline
			text += "a"
			opts.Query.Records = false
		}
		want, wantCount := naiveMultiline(re, text, opts)
		if rng.IntN(3) == 0 && !endThenStart.MatchString(pattern) {
			text = strings.ReplaceAll(text, "\n", "\r\n")
		}

		s := newMultilineSearcher(t, pattern, syntax, opts)
		block := 1 + rng.IntN([]int{8, 300}[rng.IntN(2)])
		s.sizes = sizes{block: block, held: block + rng.IntN(400), hits: 4}
		for _, input := range []io.ReadSeeker{strings.NewReader(text), fitfulSeeker{strings.NewReader(text), rng}} {
			got, count := collectMultiline(t, s, input)
			_, _ = input.Seek(0, io.SeekStart)
			counted, err := s.Search(t.Context(), input, Sink{})
			if !slices.Equal(got, want) || count != wantCount || counted.Selected != wantCount || err != nil {
				t.Fatalf("%q in syntax %d, %+v, %+v, %+v, %T %q:\n got %d, %d, %v, %q\nwant %d, %q",
					pattern, syntax, opts, opts.Query, s.sizes, input, text, count, counted.Selected, err, got, wantCount, want)
			}
		}
	}
}

// A fitfulSeeker is a stream that a test can rewind.
type fitfulSeeker struct {
	io.ReadSeeker
	rng *rand.Rand
}

func (r fitfulSeeker) Read(p []byte) (int, error) { return fitfulReader{r.ReadSeeker, r.rng}.Read(p) }

func TestJoinedLinesHaveWholeMatchesAndGroups(t *testing.T) {
	for _, pattern := range []string{`(\d)\n(\d)\n?`, `(\d)\n(?=\d)(.)\n?`} {
		for block := 1; block < 20; block++ {
			s := newMultilineSearcher(t, pattern, search.Perl, Options{JoinLines: true, Numbers: true})
			s.sizes = sizes{block: block, held: block, hits: 1}
			var got []string
			_, err := s.Search(t.Context(), strings.NewReader("x\na1\n2 3\n4\nb\n"), Sink{Line: func(line *delivery.Line) error {
				got = append(got, fmt.Sprintf("%d %q %v", line.Number, line.From(0), slices.Collect(line.Matches())))
				for span := range line.Spans() {
					got = append(got, fmt.Sprint(line.Groups(span)))
				}
				return nil
			}})
			want := []string{`2 "a1\n2 3\n4" [{1 4} {5 9}]`, "[{1 4} {1 2} {3 4}]", "[{5 8} {5 6} {7 8}]"}
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%q in blocks of %d: %q, %v", pattern, block, got, err)
			}
		}
	}
}

func TestMultilineMatchIsGivenBeforeTheNextRead(t *testing.T) {
	errWaits := errors.New("it waits for more")
	for _, pattern := range []string{`a\nb`, `a\nb\n`, `(?s)a.*?b`, `a\s+b$`, `(a)\n(?!\1)b`, `\w+\nb`} {
		lines := 0
		input := io.MultiReader(strings.NewReader("x\na\n"), strings.NewReader("b\n"), readerFunc(func() error { return fmt.Errorf("%w after %d lines", errWaits, lines) }))
		_, err := newMultilineSearcher(t, pattern, search.Perl, Options{}).Search(t.Context(), input, Sink{Line: func(*delivery.Line) error {
			lines++
			return nil
		}})
		if err == nil || !strings.HasSuffix(err.Error(), "after 2 lines") {
			t.Errorf("%q: %v", pattern, err)
		}
	}
}

type readerFunc func() error

func (f readerFunc) Read([]byte) (int, error) { return 0, f() }

func TestMultilineKeepsOnlyWhatIsUnsettled(t *testing.T) {
	text := strings.Repeat("some words here\n", 100_000)
	for _, pattern := range []string{`.*\nx`, `\w+\s+x`, `(?s)x.*y`, `(\w)\s+\1x`} {
		s := newMultilineSearcher(t, pattern, search.Perl, Options{MaxLineSize: 4 << 10})
		if _, err := s.Search(t.Context(), struct{ io.Reader }{strings.NewReader(text)}, Sink{Line: func(*delivery.Line) error { return nil }}); err != nil {
			t.Errorf("%q: %v", pattern, err)
		}
	}
}

func TestManyMatchesInOneLineAreSpilled(t *testing.T) {
	const pairs = 5 * delivery.QueuePage
	s := newMultilineSearcher(t, `a\n?`, search.Extended, Options{Before: 1})
	next := int64(0)
	_, err := s.Search(t.Context(), strings.NewReader(strings.Repeat(strings.Repeat("ab", pairs)+"\n", 2)), Sink{Line: func(line *delivery.Line) error {
		for span := range line.Spans() {
			if start := 2 * (next % pairs); span != (search.Span{Start: start, End: start + 1}) {
				return fmt.Errorf("match %d is at %v", next, span)
			}
			next++
		}
		return nil
	}})
	if err != nil || next != 2*pairs {
		t.Errorf("%d matches, error %v", next, err)
	}
}

func TestBacktrackingAcrossLinesHasAWindow(t *testing.T) {
	s := newMultilineSearcher(t, `(?s)(a).*?\1`, search.Perl, Options{})
	for filler, fails := range map[int]bool{2<<20 - 2: false, 2 << 20: true} {
		result, err := s.Search(t.Context(), strings.NewReader("x\na"+strings.Repeat("x\n", filler)+"a\n"), Sink{})
		if (err != nil) != fails || (result.Selected == 0) != fails || fails && !strings.Contains(err.Error(), "line 2: a pattern that needs backtracking can look only 4 MiB") {
			t.Errorf("after %d lines: %d selected, error %v", filler, result.Selected, err)
		}
	}
}
