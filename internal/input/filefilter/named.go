package filefilter

import (
	"fmt"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input/glob"
)

// A NoMembersError is the note on an archive that an option asks for by its name, and of which that
// option has then left out all members.
type NoMembersError struct{ Option conflict.Option }

func (e *NoMembersError) Error() string { return fmt.Sprintf("no member passes %s", e.Option) }

// NamedBy returns the option that asks for the file at a path by its name, or nothing.
func (r *Rules) NamedBy(path string) conflict.Option {
	parts := splitPath(path)
	switch {
	case len(parts) == 0:
		return ""
	case r.Files.names(path) && r.Files.keeps(path):
		return "include"
	case matchesFromAnyDirectory(&r.Globs.anyCase, parts):
		return "iglob"
	case matchesFromAnyDirectory(&r.Globs.rules, parts):
		return "glob"
	case r.Types.has(parts[len(parts)-1]):
		return "type"
	}
	return ""
}

func matchesFromAnyDirectory(rules *glob.Rules, path []string) bool {
	last := len(path) - 1
	dirs := glob.PathOf(path[:last])
	for start := range path {
		if rules.Match(dirs.From(start), path[last], false) == glob.Matched {
			return true
		}
	}
	return false
}
