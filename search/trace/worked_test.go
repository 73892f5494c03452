package trace_test

import (
	"slices"
	"testing"

	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/search/trace"
)

// workedExamples are the classic ones. The counts are comparisons up to the first
// occurrence, or to the end of the text.
var workedExamples = []struct {
	text, pattern        string
	occurrences, borders []int
	brute, kmp, bm       int64
}{
	{"the rain in spain stays mainly on the plain", "main", []int{24}, []int{0, 0, 0, 0}, 28, 28, 18},
	{"NOBODY NOTICED HIM", "NOT", []int{7}, []int{0, 0, 0}, 12, 11, 6},
	{"10010101001011110101010001", "001011", []int{8}, []int{0, 1, 0, 1, 0, 0}, 22, 16, 13},
	{"abacaabaccabacabaabb", "abacab", []int{10}, []int{0, 0, 1, 0, 1, 2}, 28, 19, 19},
	{"a pattern matching algorithm", "rithm", []int{23}, []int{0, 0, 0, 0, 0}, 29, 29, 11},
	{"abacaabadcabacabaabb", "abacab", []int{10}, []int{0, 0, 1, 0, 1, 2}, 27, 20, 13},
	{"aaaaaaaaa", "baaaaa", nil, []int{0, 0, 0, 0, 0, 0}, 4, 9, 24},
	{"aaaaaabcdef", "bcdef", []int{6}, []int{0, 0, 0, 0, 0}, 11, 11, 7},
	{"WELCOMETOMYCOALLISION", "COAL", []int{11}, []int{0, 0, 0, 0}, 17, 16, 7},
	{"100100100100010111", "10010001", []int{6}, []int{0, 0, 0, 1, 2, 3, 0, 1}, 26, 16, 17},
	{"abacaabacabacababa", "acabaca", []int{7}, []int{0, 0, 1, 0, 1, 2, 3}, 20, 18, 15},
	{"bimbingan belajar atau bimbel", "bimbel", []int{23}, []int{0, 0, 0, 1, 0, 0}, 36, 32, 15},
	{"abcabcabd", "abcabd", []int{3}, []int{0, 0, 0, 1, 2, 0}, 14, 10, 7},
	{"SAYA SEDANG BELAJAR ALGORITMA GENETIKA", "ALGORITMA", []int{20}, []int{0, 0, 0, 0, 0, 0, 0, 0, 1}, 34, 34, 13},
	{"ABACADABABCABA", "ABA", []int{0, 6, 11}, []int{0, 0, 1}, 3, 3, 3},
	{"aabaaabaaaba", "aaaba", []int{3, 7}, []int{0, 1, 2, 0, 1}, 11, 10, 10},
	{"abababaca", "ababac", []int{2}, []int{0, 0, 1, 2, 3, 0}, 13, 9, 7},
	{"ababadababacababacababa", "ababacababa", []int{6, 12}, []int{0, 0, 1, 2, 3, 0, 1, 2, 3, 4, 5}, 26, 20, 17},
	{"aaaaaaaaaaaaaaaaaaaaaaaaah", "aaah", []int{22}, []int{0, 1, 2, 0}, 92, 48, 26},
}

func TestWorkedExamples(t *testing.T) {
	for _, example := range workedExamples {
		t.Run(example.pattern+" in "+example.text, func(t *testing.T) {
			pattern, text := []byte(example.pattern), []byte(example.text)
			if got := search.Borders(pattern); !slices.Equal(got, example.borders) {
				t.Errorf("borders %v, want %v", got, example.borders)
			}
			comparisons := map[string]int64{"brute": example.brute, "kmp": example.kmp, "bm": example.bm}
			for name, a := range algorithms {
				offsets, stepped := sumSteps(a.algorithm, pattern, text)
				if !slices.Equal(offsets, example.occurrences) {
					t.Errorf("%s: occurrences %v, want %v", name, offsets, example.occurrences)
				}
				counter := trace.NewCounter(a.algorithm, pattern)
				_, _ = counter.Write(text)
				if want, ok := comparisons[name]; ok && (stepped.Comparisons != want || counter.Count().Comparisons != want) {
					t.Errorf("%s: %d comparisons in steps and %d counted, want %d",
						name, stepped.Comparisons, counter.Count().Comparisons, want)
				}
			}
		})
	}
}
