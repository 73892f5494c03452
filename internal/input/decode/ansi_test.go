package decode

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

func TestEscapeSequencesAreStrippedAcrossReads(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	sequences := []string{"\x1b[m", "\x1b[38;2;1;2;3m", "\x1b[?25l", "\x1b[2 q", "\x1b]0;é title\a", "\x1b]8;;http://a\x1b\\", "\x1b(B", "\x1b=", "\x1bPq#0\x1b\\"}
	texts := []string{"a", "[0m", "é", "\n", "\r\n", "\a", "\\", " "}
	for range 200 {
		var coloured, want string
		for range rng.IntN(30) {
			if rng.IntN(2) == 0 {
				coloured += sequences[rng.IntN(len(sequences))]
			} else {
				text := texts[rng.IntN(len(texts))]
				coloured += text
				want += text
			}
		}
		for _, source := range []io.Reader{strings.NewReader(coloured), iotest.OneByteReader(strings.NewReader(coloured))} {
			if got, err := io.ReadAll(&ansiStripper{source: source}); string(got) != want || err != nil {
				t.Fatalf("%q became %q, %v", coloured, got, err)
			}
		}
	}
}
