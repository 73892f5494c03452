package blocks

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestCounterFindsTheLinesAndTheFirstNULBetweenTwoOffsets(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		text := make([]byte, 1+rng.IntN(400))
		for i := range text {
			text[i] = "abc\n"[rng.IntN(4)]
		}
		for range rng.IntN(4) {
			text[rng.IntN(len(text))] = 0
		}
		from := rng.IntN(len(text))
		to := from + rng.IntN(len(text)-from+1)
		part := text[from:to]
		wantLines := bytes.Count(part, []byte{'\n'}) + bytes.Count(part, []byte{0})
		wantNUL := bytes.IndexByte(part, 0)
		if wantNUL >= 0 {
			wantNUL += from
		}

		c := Counter{Inspector: &Inspector{Terminator: '\n'}, Threads: NewThreads(rng.IntN(3)), BlockSize: 1 + rng.IntN(30)}
		lines, nul, err := c.Count(t.Context(), bytes.NewReader(text), int64(from), int64(to))
		if lines != int64(wantLines) || nul != int64(wantNUL) || err != nil {
			t.Fatalf("%q from %d to %d, in blocks of %d: %d lines, NUL at %d, %v, want %d and %d", text, from, to, c.BlockSize, lines, nul, err, wantLines, wantNUL)
		}
	}
}
