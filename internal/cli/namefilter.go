package cli

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
)

// A nameFilter is a list of --include and --exclude rules. The last one that
// matches a name decides. If none does, the name is kept unless the first rule
// is an --include.
type nameFilter []nameRule

type nameRule struct {
	verdict verdict
	glob    string
}

type verdict bool

const (
	include verdict = true
	exclude verdict = false
)

func (f *nameFilter) add(v verdict, glob string) { *f = append(*f, nameRule{v, glob}) }

func (f *nameFilter) excludeFrom(path string) error {
	lines, err := readLines(path)
	for _, line := range lines {
		if line = strings.TrimRight(line, " \t\v\f\r"); line != "" {
			f.add(exclude, line)
		}
	}
	return err
}

func (f *nameFilter) keeps(name string) bool {
	for _, rule := range slices.Backward(*f) {
		if rule.matches(name) {
			return rule.verdict == include
		}
	}
	return len(*f) == 0 || (*f)[0].verdict == exclude
}

// names reports whether any rule matches name.
func (f *nameFilter) names(name string) bool {
	return slices.ContainsFunc(*f, func(rule nameRule) bool { return rule.matches(name) })
}

// matches tries the whole path, and each end of it that follows a slash.
func (r nameRule) matches(path string) bool {
	for !glob.Match(r.glob, path) {
		_, rest, found := strings.Cut(path, "/")
		if !found {
			return false
		}
		path = strings.TrimLeft(rest, "/")
	}
	return true
}
