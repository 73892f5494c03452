package trace_test

import (
	"bytes"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/search/trace"
)

var algorithms = map[string]struct {
	algorithm search.Algorithm
	tuned     func(pattern []byte) search.Finder
	textbook  func(pattern, text []byte) (comparisons int64)
}{
	"brute": {search.UseBruteForce, func(p []byte) search.Finder { return search.NewBruteForce(p) }, textbookBruteForce},
	"kmp":   {search.UseKMP, func(p []byte) search.Finder { return search.NewKMP(p) }, textbookKMP},
	"bm":    {search.UseBoyerMoore, func(p []byte) search.Finder { return search.NewBoyerMoore(p) }, textbookBoyerMoore},
	"rk":    {search.UseRabinKarp, func(p []byte) search.Finder { return search.NewRabinKarp(p) }, textbookRabinKarp},
}

// The textbook functions count over a whole text, with one index into the text and
// one into the pattern, where the package goes by alignments.

func textbookBruteForce(pattern, text []byte) (comparisons int64) {
	for i := 0; i+len(pattern) <= len(text); i++ {
		for j := range pattern {
			comparisons++
			if text[i+j] != pattern[j] {
				break
			}
		}
	}
	return comparisons
}

func textbookKMP(pattern, text []byte) (comparisons int64) {
	border := search.Borders(pattern)
	for i, j := 0, 0; i < len(text); {
		comparisons++
		switch {
		case text[i] == pattern[j]:
			i, j = i+1, j+1
			if j == len(pattern) {
				j = border[j-1]
			}
		case j > 0:
			j = border[j-1]
		default:
			i++
		}
	}
	return comparisons
}

func textbookBoyerMoore(pattern, text []byte) (comparisons int64) {
	m := len(pattern)
	for i, j := m-1, m-1; i < len(text); {
		comparisons++
		if text[i] == pattern[j] && j > 0 {
			i, j = i-1, j-1
		} else {
			i = i + m - min(j, 1+bytes.LastIndexByte(pattern, text[i]))
			j = m - 1
		}
	}
	return comparisons
}

func textbookRabinKarp(pattern, text []byte) (comparisons int64) {
	want := bigHash(pattern)
	for i := 0; i+len(pattern) <= len(text); i++ {
		if window := text[i : i+len(pattern)]; bigHash(window) == want {
			comparisons += textbookBruteForce(pattern, window)
		}
	}
	return comparisons
}

func bigHash(s []byte) uint32 {
	n := new(big.Int).SetBytes(s)
	return uint32(n.Mod(n, big.NewInt(1_000_003)).Uint64())
}

// sumSteps adds up the steps.
func sumSteps(algorithm search.Algorithm, pattern, text []byte) (offsets []int, count trace.Count) {
	count.First = -1
	for step := range trace.Steps(algorithm, pattern, text) {
		count.TotalComparisons += int64(step.Comparisons)
		if len(offsets) == 0 {
			count.Comparisons = count.TotalComparisons
		}
		if step.Found {
			offsets = append(offsets, step.At)
			count.First = int64(offsets[0])
			count.Occurrences = int64(len(offsets))
		}
	}
	return offsets, count
}

// forRandomCases calls check with patterns, and texts made mostly of their pieces.
func forRandomCases(check func(rng *rand.Rand, pattern, text []byte)) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 1500 {
		alphabet := "ab\xff\x00\n"[:1+rng.IntN(5)]
		random := func(n int) (s []byte) {
			for range n {
				s = append(s, alphabet[rng.IntN(len(alphabet))])
			}
			return s
		}
		pattern := random(rng.IntN(10))
		text := []byte(nil)
		for range rng.IntN(20) {
			cut := rng.IntN(len(pattern) + 1)
			text = append(text, [][]byte{pattern[:cut], pattern[cut:], random(rng.IntN(8))}[rng.IntN(3)]...)
		}
		check(rng, pattern, text)
	}
}

func TestTracedAndTunedFindTheSameOffsets(t *testing.T) {
	forRandomCases(func(_ *rand.Rand, pattern, text []byte) {
		var want []int
		for at := range len(text) + 1 {
			if bytes.HasPrefix(text[at:], pattern) {
				want = append(want, at)
			}
		}
		for name, a := range algorithms {
			traced, _ := sumSteps(a.algorithm, pattern, text)
			if tuned := slices.Collect(a.tuned(pattern).All(text)); !slices.Equal(traced, want) || !slices.Equal(tuned, want) {
				t.Fatalf("%s: %q in %q: traced %v, tuned %v, want %v", name, pattern, text, traced, tuned, want)
			}
		}
	})
}

func TestKMPMakesAtMostTwoComparisonsForEachByte(t *testing.T) {
	forRandomCases(func(_ *rand.Rand, pattern, text []byte) {
		if _, count := sumSteps(search.UseKMP, pattern, text); count.TotalComparisons > 2*int64(len(text)) {
			t.Fatalf("%q in %q: %d comparisons", pattern, text, count.TotalComparisons)
		}
	})
}

func TestComparisonsAreThoseOfTheTextbookLoops(t *testing.T) {
	forRandomCases(func(_ *rand.Rand, pattern, text []byte) {
		if len(pattern) == 0 {
			return
		}
		for name, a := range algorithms {
			if _, count := sumSteps(a.algorithm, pattern, text); count.TotalComparisons != a.textbook(pattern, text) {
				t.Fatalf("%s: %q in %q: %d comparisons, want %d",
					name, pattern, text, count.TotalComparisons, a.textbook(pattern, text))
			}
		}
	})
}

func TestCounterAddsUpTheStepsInPiecesOfAnySize(t *testing.T) {
	forRandomCases(func(rng *rand.Rand, pattern, text []byte) {
		for name, a := range algorithms {
			counter := trace.NewCounter(a.algorithm, pattern)
			for piece := range slices.Chunk(bytes.Clone(text), 1+rng.IntN(1<<rng.IntN(7))) {
				_, _ = counter.Write(piece)
				clear(piece)    // it may not be looked at again
				counter.Count() // and this may not disturb what follows
			}
			if _, want := sumSteps(a.algorithm, pattern, text); counter.Count() != want {
				t.Fatalf("%s: %q in %q: %+v, want %+v", name, pattern, text, counter.Count(), want)
			}
		}
	})
}

func TestCounterDoesNotGrowWithTheText(t *testing.T) {
	piece := bytes.Repeat([]byte("a needle in hay "), 1<<13)
	for name, a := range algorithms {
		counter := trace.NewCounter(a.algorithm, []byte("needle"))
		// The count is the whole process's, so it leaves room for the runtime's own.
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for range 32 {
			_, _ = counter.Write(piece)
		}
		runtime.ReadMemStats(&after)
		got := counter.Count().Occurrences
		grown := after.TotalAlloc - before.TotalAlloc
		if grown > 1<<20 || got != 32<<13 {
			t.Errorf("%s: %d bytes allocated for 4 MiB of text, and %d occurrences, want %d", name, grown, got, 32<<13)
		}
	}
}

func TestRabinKarpVerifiesEqualHashes(t *testing.T) {
	pattern := []byte("aaa")
	twin := new(big.Int).Add(new(big.Int).SetBytes(pattern), big.NewInt(1_000_003)).Bytes()
	got := slices.Collect(trace.Steps(search.UseRabinKarp, pattern, twin))
	want := []trace.Step{{Comparisons: 1, Shift: 1, Reason: trace.HashCollides, Hash: bigHash(pattern)}}
	if !slices.Equal(got, want) {
		t.Errorf("steps %+v, want %+v", got, want)
	}
}

func TestThueMorseStringsDoNotCollide(t *testing.T) {
	word, complement := make([]byte, 2048), make([]byte, 2048)
	for i := range word {
		parity := bits.OnesCount(uint(i)) & 1
		word[i], complement[i] = "ab"[parity], "ba"[parity]
	}
	if _, got := sumSteps(search.UseRabinKarp, word, complement); got != (trace.Count{First: -1}) {
		t.Errorf("%+v, want no occurrence and no comparison", got)
	}
}
