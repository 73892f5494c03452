package cli

import (
	"slices"

	"github.com/sgrep/sgrep/internal/cli/usage"
)

// foreignFlags returns sgrep's own long flags that can stand among ripgrep's. A negation can if all that it undoes can.
func foreignFlags(taken func(long string) bool) (list []usage.Flag) {
	lacks := func(long string) bool {
		return !slices.ContainsFunc(list, func(f usage.Flag) bool { return slices.Contains(f.Names, long) })
	}
	// The first two are ripgrep's default and its --hyperlink-format. The third searches nothing.
	leftOut := []string{"gitignore", "hyperlink", "combine"}
	negations := negationFlags()
	for _, f := range allFlags() {
		if f.own && !slices.Contains(leftOut, f.long) && !taken(f.long) && !slices.ContainsFunc(f.undoes, lacks) {
			f.short = 0
			described := f.describe()
			described.Negation = f.negationAmong(negations)
			list = append(list, described)
		}
	}
	return list
}

// applyForeignFlags returns the settings that come of them.
func applyForeignFlags(args []string) (*settings, error) {
	if len(args) == 0 {
		return defaultSettings(ripgrepName), nil
	}
	line, err := normalise(allFlags(), args, false)
	if err != nil {
		return nil, err
	}
	p := parser{name: ripgrepName, line: line, files: make(flagFiles)}
	return p.settingsWith(nil)
}
