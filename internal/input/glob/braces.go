package glob

import (
	"strings"
)

// MaxExpansions bounds [Expand], as each pair of braces multiplies.
const MaxExpansions = 1024

// Expand writes out the braces of a pattern such as *.{c,h}, as a shell does. It
// returns nil if that makes too many.
func Expand(pattern string) (patterns []string) {
	start := -1
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case c == '{':
			start = i
		case c == '}' && start >= 0:
			for choice := range strings.SplitSeq(pattern[start+1:i], ",") {
				more := Expand(pattern[:start] + choice + pattern[i+1:])
				patterns = append(patterns, more...)
				if more == nil || len(patterns) > MaxExpansions {
					return nil
				}
			}
			return patterns
		}
	}
	return []string{pattern}
}
