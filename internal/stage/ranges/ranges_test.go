package ranges

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIntersectionHasTheOffsetsThatBothHave(t *testing.T) {
	const size = 40
	rng := rand.New(rand.NewPCG(1, 1))
	random := func() (list []Range) {
		for from := rng.Int64N(9); from < size; from += rng.Int64N(9) {
			to := min(from+rng.Int64N(9), size)
			list = append(list, Range{From: from, To: to})
			from = to
		}
		return list
	}
	has := func(list []Range, offset int64) bool {
		return slices.ContainsFunc(list, func(r Range) bool { return r.From <= offset && offset < r.To })
	}
	for range 2000 {
		a, b := random(), random()
		both := intersect(a, b)
		for offset := range int64(size) {
			if has(both, offset) != (has(a, offset) && has(b, offset)) {
				t.Fatalf("%v and %v give %v", a, b, both)
			}
		}
		for i, r := range both {
			if r.From >= r.To || i > 0 && both[i-1].To >= r.From {
				t.Fatalf("%v has a range that is empty, or meets another", both)
			}
		}
	}
}
