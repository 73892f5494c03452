package ripgrep

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// unknownFlagError lists the long names that are like an unknown one.
func unknownFlagError(name string, flags iter.Seq[*flag]) error {
	byName := func(a, b *flag) int { return strings.Compare(a.long, b.long) }
	var similar []string
	for _, f := range slices.SortedFunc(flags, byName) {
		for _, known := range []string{f.long, f.negation, f.alias} {
			if known != "" && alike(name, known) {
				similar = append(similar, "--"+known)
			}
		}
	}
	if similar == nil {
		return fmt.Errorf("unrecognized flag --%s", name)
	}
	return fmt.Errorf("unrecognized flag --%s\n\nsimilar flags that are available: %s", name, strings.Join(similar, ", "))
}

// alike reports whether two names share at least two fifths of all their runs of three bytes.
func alike(a, b string) bool {
	ofA, ofB := trigrams(a), trigrams(b)
	all := len(slices.Compact(slices.Sorted(slices.Values(slices.Concat(ofA, ofB)))))
	shared := len(ofA) + len(ofB) - all
	return shared > 0 && 5*shared >= 2*all
}

// trigrams returns each distinct run of three bytes.
func trigrams(name string) (runs []string) {
	for i := range len(name) - 2 {
		runs = append(runs, name[i:i+3])
	}
	slices.Sort(runs)
	return slices.Compact(runs)
}
