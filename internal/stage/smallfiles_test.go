package stage

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A searcher's first input takes the usual way, which the other tests check against package regexp.
func TestSmallFileAfterOthersWithoutAMatchHasTheSameResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	words := []string{"hi", "t", "\n", "\n", "\n", " ", "\r", "\xff", "other", "words", "hit", "\x00"}
	for range trials(t, 2000) {
		var text string
		for range rng.IntN(12) {
			text += words[rng.IntN(len(words))]
		}
		opts := Options{
			Invert:      rng.IntN(8) == 0,
			Passthru:    rng.IntN(8) == 0,
			Before:      rng.Int64N(2),
			Binary:      Binary(rng.IntN(4)),
			CheckUTF8:   true,
			MaxLineSize: []int64{0, 0, 0, 6}[rng.IntN(4)],
		}
		pattern := []string{"hit", "t$", "^hi", "^$"}[rng.IntN(4)]
		search := func(misses int) (lines []string, result Result, progress int, failed bool) {
			s, all := newSearcher(t, pattern, opts), new(collector)
			s.sizes.block = 40
			for range misses {
				_, _ = s.Search(t.Context(), strings.NewReader(""), Sink{}) // it has nothing that could fail
			}
			result, err := s.Search(t.Context(), strings.NewReader(text), Sink{Line: all.Line, Progress: func(n int) { progress += n }})
			return all.lines, result, progress, err != nil
		}
		wantLines, want, wantProgress, wantFailure := search(0)
		lines, got, progress, failed := search(minMisses)
		if !slices.Equal(lines, wantLines) || got != want || progress != wantProgress || failed != wantFailure {
			t.Fatalf("%q in %q, %+v: got %q, %+v, want %q, %+v", pattern, text, opts, lines, got, wantLines, want)
		}
	}
}
