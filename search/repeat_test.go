package search

import (
	"bytes"
	"math/bits"
	"math/rand/v2"
	"testing"
)

// slowLongestRepeat tries every length and place with bytes.Index.
func slowLongestRepeat(text []byte) []byte {
	for length := len(text) - 1; length > 0; length-- {
		for at := 1; at+length <= len(text); at++ {
			if part := text[at : at+length]; bytes.Index(text, part) < at {
				return part
			}
		}
	}
	return nil
}

func TestLongestRepeatFollowsItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	// In the bases 0 and 1, a hash is the last byte or the sum of all.
	oftenBad := func() uint64 { return []uint64{0, 1, rng.Uint64N(mersenne)}[rng.IntN(3)] }
	for range 2000 {
		text := randomBytes(rng, "a\xff\x00bcdef"[:1+rng.IntN(8)], rng.IntN(40))
		want := slowLongestRepeat(text)
		if got := LongestRepeat(text); !bytes.Equal(got, want) {
			t.Fatalf("%q: %q, want %q", text, got, want)
		}
		if got := longestRepeat(text, oftenBad); !bytes.Equal(got, want) {
			t.Fatalf("%q, with collisions: %q, want %q", text, got, want)
		}
	}
}

// The first 2^k letters of the Thue-Morse word are ABBA in quarters, and the
// longest repeat is a quarter long.
func TestLongestRepeatIsNotFooledByThueMorseStrings(t *testing.T) {
	text := make([]byte, 1<<14)
	for i := range text {
		text[i] = "ab"[bits.OnesCount(uint(i))&1]
	}
	if got := LongestRepeat(text); len(got) != len(text)/4 || bytes.Index(text, got) == bytes.LastIndex(text, got) {
		t.Errorf("%d bytes, want %d that occur twice", len(got), len(text)/4)
	}
}
