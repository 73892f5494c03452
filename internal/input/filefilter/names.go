package filefilter

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
)

// NameRules are a list of GNU grep's --include and --exclude rules. The last one that
// matches a name decides. If none does, the name is kept unless the first rule includes.
type NameRules []nameRule

type nameRule struct {
	glob     glob.Pattern
	includes bool
}

// Include adds a rule that keeps the names that match a glob.
func (f *NameRules) Include(pattern string) {
	*f = append(*f, nameRule{glob: glob.Compile(pattern), includes: true})
}

// Exclude adds a rule that leaves them out.
func (f *NameRules) Exclude(pattern string) { *f = append(*f, nameRule{glob: glob.Compile(pattern)}) }

func (f *NameRules) keeps(name string) bool {
	for i := len(*f) - 1; i >= 0; i-- {
		if rule := &(*f)[i]; rule.matches(name) {
			return rule.includes
		}
	}
	return len(*f) == 0 || !(*f)[0].includes
}

// names reports whether any rule matches name.
func (f *NameRules) names(name string) bool {
	return slices.ContainsFunc(*f, func(rule nameRule) bool { return rule.matches(name) })
}

// matches tries the whole path, and each end of it that follows a slash.
func (r *nameRule) matches(path string) bool {
	for !r.glob.Match(path) {
		_, rest, found := strings.Cut(path, "/")
		if !found {
			return false
		}
		path = strings.TrimLeft(rest, "/")
	}
	return true
}
