package stream

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/search"
)

// The text is long enough for the filters to be timed and changed.
func TestEachMultilineFilterFindsTheSameMatches(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	var text strings.Builder
	for text.Len() < 3<<20 {
		text.WriteString([]string{"BEGIN", "END", "QUIZ(", "é", "x;", " ", "\n", strings.Repeat("plain words ", 40)}[rng.IntN(8)])
	}
	for _, pattern := range []string{`BEGIN\n[^;]*END`, `QUIZ\(\w+;\s+END`, `\w*\nQUIZ\(`} {
		want := len(regexp.MustCompile(pattern).FindAllStringIndex(text.String(), -1))
		for threads := 1; threads <= 2; threads++ {
			got := 0
			_, err := newMultilineSearcher(t, pattern, search.Perl, Options{Threads: threads}).Search(t.Context(), strings.NewReader(text.String()), Sink{Line: func(line *Line) error {
				for range line.Matches() {
					got++
				}
				return nil
			}})
			if got != want || want == 0 || err != nil {
				t.Errorf("%q on %d threads: %d matches, want %d; error %v", pattern, threads, got, want, err)
			}
		}
	}
}
