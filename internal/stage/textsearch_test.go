package stage

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/stage/delivery"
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
			_, err := newMultilineSearcher(t, pattern, search.Perl, Options{Threads: threads}).Search(t.Context(), strings.NewReader(text.String()), Sink{Line: func(line *delivery.Line) error {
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

// FuzzMultiline checks that the lines and spans do not depend on the size of the reads.
func FuzzMultiline(f *testing.F) {
	f.Add(`(?s)(a|é)\R.*?\1$`, "a\r\néa\n\nb", uint8(3))
	f.Add(`(?<=\n)\s*\K(\w(?1)?)(*SKIP)\b|\Z`, "a\n bc\nd\n", uint8(0x43))
	f.Add(`\<[^\n]*\n\+^\(.\)\1`, "ab\n\ncc\xff\n", uint8(0x10))
	f.Fuzz(func(t *testing.T, pattern, text string, bits uint8) {
		compiled, err := search.Compile([]string{pattern}, search.Options{
			Syntax: search.Syntax(bits & 3), Extent: search.Extent(bits >> 2 & 3 % 3), IgnoreAccents: bits&0x20 != 0, Multiline: true, CRLF: true,
		})
		if err != nil || len(text) > 24 || len(pattern) > 48 {
			t.Skip()
		}
		s := New(compiled, Options{Numbers: true, JoinLines: bits&0x40 != 0, Binary: BinaryIsText, Threads: 2})
		s.sizes = sizes{block: 64, held: 64, hits: 1}
		want, _, wantErr := collect(t, s, strings.NewReader(text))
		s = New(compiled, s.spec.Options)
		s.sizes = sizes{block: 1 + int(bits>>7), held: 64, hits: 1}
		if got, _, err := collect(t, s, strings.NewReader(text)); wantErr == nil && (err != nil || !slices.Equal(got, want)) {
			t.Errorf("%q in %q: %q, %v, want %q", pattern, text, got, err, want)
		}
	})
}
