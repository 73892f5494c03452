package entries

import (
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// randomName gives names that often share a long start, or are the start of another, or are the same.
func randomName(rng *rand.Rand) string {
	name := []byte(strings.Repeat("x", rng.IntN(3)*rng.IntN(100)))
	for range 1 + rng.IntN(12) {
		name = append(name, "\x01a\xff"[rng.IntN(3)])
	}
	return string(name)
}

func TestKeptEntriesComeInTheOrderOfTheirNames(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var (
		listing Unsorted
		sorter  Sorter
	)
	for _, count := range []int{0, 1, 2, 50, 50_000, 3} {
		listing.Reset()
		var want []string
		for range count {
			name := randomName(rng)
			listing.Add([]byte(name), fs.ModeSymlink)
			if len(name)%4 != 0 {
				want = append(want, name)
			}
		}
		if listing.Has("b") || len(want) > 0 && !listing.Has(want[0]) {
			t.Errorf("%d entries: Has is wrong", count)
		}
		slices.Sort(want)

		full, last := listing.Runs()
		if several := len(full) > 1; several != (count > 1000) {
			t.Errorf("%d entries have %d full runs", count, len(full))
		}
		for i, run := range full {
			full[i] = sorter.Sort(dropEveryFourthLength(run))
		}
		last = sorter.Sorted(dropEveryFourthLength(last))
		merger := listing.Merge()
		merger.Add(last)
		var got []string
		for !merger.Empty() {
			for e := range merger.Take().All {
				got = append(got, e.Name())
				if e.Type() != fs.ModeSymlink || e.Verdict() != Undecided {
					t.Fatalf("%q has type %v and verdict %d", e.Name(), e.Type(), e.Verdict())
				}
			}
		}
		merger.Close()
		if !slices.Equal(got, want) {
			t.Errorf("%d entries: %d names differ from the %d that are wanted", count, len(got), len(want))
		}
	}
}

func dropEveryFourthLength(run List) List {
	for chunk := range run.Chunks(100) {
		for e := range chunk.All {
			if len(e.Name())%4 == 0 {
				e.Decide(e.Type(), Dropped)
			}
		}
	}
	return run
}
