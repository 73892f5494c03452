package explain

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search"
)

var (
	word     = regexp.MustCompile(`\S+`)
	markRow  = regexp.MustCompile(`^( +([0-9]+[=x]|\.))+$`)
	sequence = regexp.MustCompile("\x1b\\[[0-9;]*m")
)

// byColumn returns the cells of a row under the columns at which they start.
func byColumn(line string) map[int]string {
	cells := make(map[int]string)
	for _, span := range word.FindAllStringIndex(line, -1) {
		cells[span[0]] = line[span[0]:span[1]]
	}
	return cells
}

// readDrawing reads a drawing as a person does, down the columns. Each mark must
// tell the truth about the two bytes above it. It returns the marks' numbers.
func readDrawing(t *testing.T, drawn string, pattern, text []byte) (numbers []int) {
	t.Helper()
	var (
		offsets, above, below map[int]string
		at                    int
	)
	_, bands, _ := strings.Cut(drawn, "\n\n")
	for line := range strings.SplitSeq(bands, "\n") {
		switch {
		case strings.HasPrefix(line, "offset"):
			offsets = byColumn(line)
		case strings.HasPrefix(line, "text"):
			above = byColumn(line)
		case strings.HasPrefix(line, "at "):
			at, _ = strconv.Atoi(strings.Fields(line)[1])
			below = byColumn(line)
		case strings.HasPrefix(line, "  goes on"):
			below = byColumn(line)
		case markRow.MatchString(line):
			for column, mark := range byColumn(line) {
				i, err := strconv.Atoi(offsets[column])
				if err != nil || above[column] != spell(text[i]) || below[column] != spell(pattern[i-at]) ||
					strings.HasSuffix(mark, "x") != (text[i] != pattern[i-at]) {
					t.Fatalf("%s is wrong or out of place in\n%s", mark, drawn)
				}
				if n, err := strconv.Atoi(mark[:len(mark)-1]); err == nil {
					numbers = append(numbers, n)
				}
			}
		}
	}
	slices.Sort(numbers)
	return numbers
}

func TestDrawingsStayAlignedAndWithinThePage(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	pieces := []string{"a", "b", "日", "e\u0301", "\xff", "\x1b", "\u009b", " ", "\n", "\u202e"}
	for range 300 {
		some := pieces[:1+rng.IntN(len(pieces))]
		random := func(n int) (s []byte) {
			for range n {
				s = append(s, some[rng.IntN(len(some))]...)
			}
			return s
		}
		pattern := random(1 + rng.IntN(12))
		text := slices.Concat(random(rng.IntN(20)), pattern[:len(pattern)-rng.IntN(2)], random(rng.IntN(4)))
		algorithm := search.UseKMP + search.Algorithm(rng.IntN(4))
		width := minWidth + rng.IntN(60)

		var plain, coloured strings.Builder
		found := drawSteps(Page{Out: &plain, Width: width, Colour: false}, algorithm, pattern, text)
		drawSteps(Page{Out: &coloured, Width: width, Colour: true}, algorithm, pattern, text)
		drawn := plain.String()
		if found != bytes.Contains(text, pattern) {
			t.Fatalf("found is %v in\n%s", found, drawn)
		}
		if sequence.ReplaceAllString(coloured.String(), "") != drawn {
			t.Fatalf("colour changes more than the colour:\n%s\n%s", drawn, coloured.String())
		}
		for line := range strings.SplitSeq(drawn, "\n") {
			unprintable := strings.ContainsFunc(line, func(r rune) bool { return !unicode.IsPrint(r) })
			if len(line) > width || !utf8.ValidString(line) || unprintable {
				t.Fatalf("%q does not print in %d columns", line, width)
			}
		}
		numbers := readDrawing(t, drawn, pattern, text)
		for i, n := range numbers {
			if n != i+1 {
				t.Fatalf("the comparisons are numbered %v in\n%s", numbers, drawn)
			}
		}
		if !strings.Contains(drawn, "\ntotal      "+counted(len(numbers), "comparison")) {
			t.Fatalf("the total is not %d in\n%s", len(numbers), drawn)
		}
	}
}

func TestEachByteHasASpellingOfItsOwn(t *testing.T) {
	seen := make(map[string]bool)
	for c := range 256 {
		s := spell(byte(c))
		if seen[s] || len(s) > byteWidth || strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' }) {
			t.Errorf("%#x is spelled %q", c, s)
		}
		seen[s] = true
	}
}
