package search

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestOverlapsFollowTheirDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 5000 {
		alphabet := "a\xff\x00"[:1+rng.IntN(3)]
		left, right := randomBytes(rng, alphabet, rng.IntN(12)), randomBytes(rng, alphabet, rng.IntN(12))
		var want []int
		for n := len(right); n >= 0; n-- {
			if bytes.HasSuffix(left, right[:n]) {
				want = append(want, n)
			}
		}
		if got := Overlaps(left, right); !slices.Equal(got, want) {
			t.Fatalf("%q, %q: %v, want %v", left, right, got, want)
		}
	}
}
