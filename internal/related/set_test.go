package related

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestSetAgainstAMap(t *testing.T) {
	for _, size := range []int{0, 1, maxFew, maxFew + 1, 40_000} { // the last spills
		random := rand.New(rand.NewPCG(uint64(size), 1))
		valueOf := func(n int) string { return fmt.Sprint(n, strings.Repeat("x", n%200)) }
		set, want := NewSet("id"), make(map[string]bool)
		for len(want) < size {
			value := valueOf(random.IntN(2 * size))
			want[value] = true
			if err := set.add([]byte(value)); err != nil {
				t.Fatal(err)
			}
		}
		if err := set.finish(); err != nil {
			t.Fatal(err)
		}
		if set.Empty() != (size == 0) || size <= maxFew && len(set.few) != size || size > maxFew && set.few != nil {
			t.Errorf("a set of %d has the size %d, and %d strings to search for", size, set.size, len(set.few))
		}
		var buffer []byte
		for n := range 2*size + 10 {
			if has, err := set.has([]byte(valueOf(n)), &buffer); has != want[valueOf(n)] || err != nil {
				t.Fatalf("in a set of %d, %d gives %v, %v", size, n, has, err)
			}
		}
		set.Close()
	}
}
