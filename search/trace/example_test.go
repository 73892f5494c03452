package trace_test

import (
	"fmt"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/search/trace"
)

func ExampleSteps() {
	for step := range trace.Steps(search.UseKMP, []byte("abacab"), []byte("abacaabaccabacabaabb")) {
		if step.Found {
			fmt.Printf("at %d: %d compared, found\n", step.At, step.Comparisons)
			break
		}
		fmt.Printf("at %d: %d compared, shift %d\n", step.At, step.Comparisons, step.Shift)
	}
	// Output:
	// at 0: 6 compared, shift 4
	// at 4: 1 compared, shift 1
	// at 5: 5 compared, shift 4
	// at 9: 1 compared, shift 1
	// at 10: 6 compared, found
}

func ExampleNewCounter() {
	counter := trace.NewCounter(search.UseBruteForce, []byte("aab"))
	fmt.Fprint(counter, "aaa")
	fmt.Fprint(counter, "baab")
	fmt.Printf("%+v\n", counter.Count())
	// Output: {First:1 Comparisons:6 Occurrences:2 TotalComparisons:12}
}

func ExampleCounter_Write() {
	counter := trace.NewCounter(search.UseKMP, []byte("needle"))
	for _, piece := range []string{"a nee", "d", "le"} {
		n, err := counter.Write([]byte(piece))
		fmt.Println(n, err, counter.Count().First)
	}
	// Output:
	// 5 <nil> -1
	// 1 <nil> -1
	// 2 <nil> 2
}

func ExampleCounter_Count() {
	counter := trace.NewCounter(search.UseBoyerMoore, []byte("baaaaa"))
	fmt.Fprint(counter, "aaaaaaaaa")
	fmt.Printf("%+v\n", counter.Count())
	// Output: {First:-1 Comparisons:24 Occurrences:0 TotalComparisons:24}
}

func ExampleHash() {
	fmt.Println(trace.Hash([]byte("abc")), ('a'*256*256+'b'*256+'c')%1_000_003)
	// Output: 382161 382161
}
