package search

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// englishLike returns n bytes of common words, the commoner ones more often.
func englishLike(rng *rand.Rand, n int) []byte {
	words := strings.Fields(`the of and to a in is that it was for on with as he be at by this had not are but from
		or have an they which one you were her all she there would their we him been has when who will more no if out so
		said what up its about into than them can only other new some could time these two may then do first any my now
		such like our over man me even most made after also did many before must through back years where much your way
		well down should because each just those people how too little state good very make world still own see work long
		here between both life being under never day same another know while last might great old year off come since
		against go came right used take three question morning water house quickly example judge size`)
	rank := rand.NewZipf(rng, 1.01, 2, uint64(len(words)-1))
	var text []byte
	for count := 1; len(text) < n; count++ {
		text = append(text, words[rank.Uint64()]...)
		if count%14 == 0 {
			text = append(text, ".\n"...)
		} else {
			text = append(text, ' ')
		}
	}
	return text[:n]
}

// BenchmarkFinders gives the table in docs/algorithms.md. Each finder lists all
// occurrences in as much text as one read brings.
func BenchmarkFinders(b *testing.B) {
	const n, m = 256 << 10, 32
	rng := rand.New(rand.NewPCG(6, 6))
	english := englishLike(rng, n)
	dna := randomBytes(rng, "ACGT", n)
	binary := randomBytes(rng, "01", n)
	run := bytes.Repeat([]byte("a"), n)
	for _, c := range []struct {
		name          string
		text, pattern []byte
	}{
		{"english-word", english, []byte("morning")},
		{"english-phrase", english, english[n/2:][:m]},
		{"dna", dna, dna[n/2:][:m]},
		{"binary", binary, binary[n/2:][:m]},
		{"worst-aaab", run, slices.Concat(run[:m-1], []byte("b"))},
		{"worst-baaa", run, slices.Concat([]byte("b"), run[:m-1])},
		{"worst-aaaa", run, run[:m]},
		// In a run, the vector scan passes over a pattern with a b. Here it stops all along.
		{"worst-abab", bytes.Repeat([]byte("ab"), n/2), slices.Concat(bytes.Repeat([]byte("ab"), m/2-1), []byte("aa"))},
	} {
		all := finders(c.pattern)
		want := len(occurrences(c.text, c.pattern))
		for _, name := range slices.Sorted(maps.Keys(all)) {
			b.Run(c.name+"/"+name, func(b *testing.B) {
				b.SetBytes(n)
				for b.Loop() {
					found := 0
					for range all[name].All(c.text) {
						found++
					}
					if found != want {
						b.Fatalf("%d occurrences, want %d", found, want)
					}
				}
			})
		}
	}
}
