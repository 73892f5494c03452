package search

import (
	"bytes"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func finders(pattern []byte) map[string]Finder {
	return map[string]Finder{
		"brute force": NewBruteForce(pattern),
		"KMP":         NewKMP(pattern),
		"Boyer-Moore": NewBoyerMoore(pattern),
		"Rabin-Karp":  NewRabinKarp(pattern),
	}
}

// occurrences lists the offsets of pattern in text by means of bytes.Index.
func occurrences(text, pattern []byte) (offsets []int) {
	for at := 0; at <= len(text); at++ {
		i := bytes.Index(text[at:], pattern)
		if i < 0 {
			break
		}
		at += i
		offsets = append(offsets, at)
	}
	return offsets
}

func randomBytes(rng *rand.Rand, alphabet string, n int) []byte {
	s := make([]byte, n)
	for i := range s {
		s[i] = alphabet[rng.IntN(len(alphabet))]
	}
	return s
}

// randomCase returns a pattern and a text made mostly of the pattern's own
// pieces, which is where tables go wrong.
func randomCase(rng *rand.Rand) (pattern, text []byte) {
	alphabet := "ab\xff\x00c\x80"[:1+rng.IntN(6)]
	pattern = randomBytes(rng, alphabet, rng.IntN(9))
	if rng.IntN(8) == 0 { // periodic, and longer than the automaton and the scan's reach
		pattern = append(bytes.Repeat(pattern, rng.IntN(90)), randomBytes(rng, alphabet, rng.IntN(3))...)
	}
	for range rng.IntN(60) {
		cut := rng.IntN(len(pattern) + 1)
		text = append(text, [][]byte{pattern[:cut], pattern[cut:], randomBytes(rng, alphabet, rng.IntN(20))}[rng.IntN(3)]...)
	}
	return pattern, text
}

func TestFindersAgreeWithBytesIndex(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		pattern, text := randomCase(rng)
		want := occurrences(text, pattern)
		for name, finder := range finders(pattern) {
			if got, want := finder.Index(text), bytes.Index(text, pattern); got != want {
				t.Fatalf("%s: Index of %q in %q = %d, want %d", name, pattern, text, got, want)
			}
			if got := slices.Collect(finder.All(text)); !slices.Equal(got, want) {
				t.Fatalf("%s: All of %q in %q = %v, want %v", name, pattern, text, got, want)
			}
		}
	}
}

func TestKMPStreamFindsTheSameInPiecesOfAnySize(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 5000 {
		pattern, text := randomCase(rng)
		stream := NewKMP(pattern).Stream()
		got := stream.Feed(nil, nil)
		for piece := range slices.Chunk(bytes.Clone(text), 1+rng.IntN(1<<rng.IntN(9))) {
			got = stream.Feed(got, piece)
			clear(piece) // it may not be looked at again
		}
		want := occurrences(text, pattern)
		if !slices.EqualFunc(got, want, func(a int64, b int) bool { return a == int64(b) }) {
			t.Fatalf("%q in %q: %v, want %v", pattern, text, got, want)
		}
	}
}

func TestTablesFollowTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 3000 {
		p := randomBytes(rng, "abc"[:1+rng.IntN(3)], 1+rng.IntN(12))
		borders := Borders(p)
		shifts, _ := goodSuffixShifts(p)
		for j := range p {
			border := j
			for !bytes.HasSuffix(p[:j+1], p[:border]) {
				border--
			}
			if borders[j] != border {
				t.Fatalf("%q: border %d is %d, want %d", p, j, borders[j], border)
			}
			shift := 1
			for !bytes.HasSuffix(p[:len(p)-shift], p[max(j+1, shift):]) || j >= shift && p[j-shift] == p[j] {
				shift++
			}
			if shifts[j] != shift {
				t.Fatalf("%q: good-suffix shift %d is %d, want %d", p, j, shifts[j], shift)
			}
		}
	}
}

func TestRabinKarpIsNotFooledByThueMorseStrings(t *testing.T) {
	pattern, complement := make([]byte, 1024), make([]byte, 1024)
	for i := range pattern {
		parity := bits.OnesCount(uint(i)) & 1
		pattern[i], complement[i] = "ab"[parity], "ba"[parity]
	}
	if hashOf(pattern) != hashOf(complement) {
		t.Fatal("the hashes differ, so this tests nothing")
	}
	if got := NewRabinKarp(pattern).Index(complement); got != -1 {
		t.Errorf("Index = %d, want -1", got)
	}
}
