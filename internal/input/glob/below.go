package glob

import "slices"

// MayMatchBelow reports whether a rule that is not negated may match a name in a directory, or anywhere below it.
func (r *Rules) MayMatchBelow(dir Path) bool {
	names := dir.Names()
	return slices.ContainsFunc(r.rules, func(rule rule) bool { return !rule.negated && r.mayStartWith(rule.dirs, names) })
}

func (r *Rules) mayStartWith(patterns, names []string) bool {
	for i, name := range names {
		switch {
		case i < len(patterns) && patterns[i] == anyDirs:
			return true
		case i == len(patterns) || !Match(patterns[i], r.spell(name)):
			return false
		}
	}
	return true
}
