package search

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
)

// withoutShadowed is for a list in which the earliest string that occurs at a position is the match. Of
// "in", "int", the second never is. Without such strings the earliest is also the longest, which the string
// engines can find. inOrder has the same strings as list, the preferred first.
//
// Whole words are different: "in" shadows "in a" only in some texts. Then the order still matters.
func withoutShadowed(list, inOrder []string, fold charset.Fold, bounds *strset.Bounds) (_ []string, ordered bool) {
	sameLength := !slices.ContainsFunc(list, func(s string) bool { return len(s) != len(list[0]) })
	if bounds.Line || sameLength && fold == charset.NoFold {
		return list, false
	}
	var lengths []int
	earlier := make(map[string]bool, len(inOrder))
	shadowed := make(map[string]bool)
	for _, s := range inOrder {
		key := leastVariants(s, fold, bounds.Encoding)
		for _, n := range lengths {
			switch {
			case n >= len(key) || !earlier[key[:n]] || earlier[key]:
			case bounds.Unlimited():
				shadowed[s] = true
			case bounds.CanEnd(strset.Text{Bytes: []byte(key)}, n):
				return list, true
			}
		}
		earlier[key] = !shadowed[s]
		if !slices.Contains(lengths, len(key)) {
			lengths = append(lengths, len(key))
		}
	}
	return slices.DeleteFunc(list, func(s string) bool { return shadowed[s] }), false
}

// leastVariants returns the same text for all that are equal but for case.
func leastVariants(text string, fold charset.Fold, enc charset.Encoding) string {
	if fold == charset.NoFold {
		return text
	}
	var least strings.Builder
	for r := range enc.Chars(text) {
		var variants [4]rune
		var spelling [4]byte
		least.Write(enc.Append(spelling[:0], slices.Min(fold.Variants(variants[:0], r))))
	}
	return least.String()
}
