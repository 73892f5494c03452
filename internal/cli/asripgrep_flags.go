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
	for _, f := range allFlags() {
		replaced := f.long == "gitignore" || f.long == "hyperlink" // by ripgrep's default, and by --hyperlink-format
		if f.own && !replaced && f.long != "combine" && !taken(f.long) && !slices.ContainsFunc(f.undoes, lacks) {
			f.short = 0
			list = append(list, f.describe())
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
