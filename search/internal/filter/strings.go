package filter

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/skip"
)

// Strings returns for each shape the longest string that all of its kind hold, if the case of the
// letters of ASCII is ignored. That may be empty.
func (f *Filter) Strings() (list []string) {
	for _, shape := range f.shapes {
		var longest, run []byte
		for i := range shape {
			c, ok := onlyLetter(shape[i])
			if !ok {
				run = nil
				continue
			}
			run = append(run, c)
			if len(run) > len(longest) {
				longest = run
			}
		}
		list = append(list, string(longest))
	}
	slices.Sort(list)
	return slices.Compact(list)
}

// onlyLetter returns the one byte of a set, or the small letter of a set that has it in both cases.
func onlyLetter(set skip.ByteSet) (_ byte, ok bool) {
	for c := byte('a'); c <= 'z'; c++ {
		var both skip.ByteSet
		both.Add(c)
		both.Add(c - 'a' + 'A')
		if set == both {
			return c, true
		}
	}
	return set.Only()
}
