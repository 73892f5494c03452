package hint

import (
	"fmt"
	"strings"
)

func hasBraces(glob string) bool {
	_, rest, _ := strings.Cut(glob, "{")
	choices, _, closed := strings.Cut(rest, "}")
	return closed && strings.Contains(choices, ",")
}

// includeMatchesNothing is for a glob that --include, which is GNU grep's, does not read as it was meant.
func includeMatchesNothing(c *Command) string {
	for _, f := range c.Flags {
		switch glob := f.Value; {
		case f.Long != "include":
		case hasBraces(glob):
			return "--include takes braces as they are: write -g " + quote(glob)
		case strings.Contains(glob, ","):
			return "--include takes one glob: write -g " + quote("{"+glob+"}")
		case strings.Contains(glob, "/") && c.Plan.Recursive():
			return "in a tree, --include sees no directories: write -g " + quote(glob)
		case !strings.ContainsAny(glob, "*?[") && isType(strings.TrimPrefix(glob, ".")):
			return "--include takes a glob for the whole name: write --include=" + quote("*."+strings.TrimPrefix(glob, "."))
		}
	}
	return ""
}

// bracesInExclude is given at the start, as such a search finds too much.
func bracesInExclude(c *Command) string {
	for _, f := range c.Flags {
		if (f.Long == "exclude" || f.Long == "exclude-dir") && hasBraces(f.Value) {
			return fmt.Sprintf("--%s takes braces as they are: write -g %s", f.Long, quote("!"+f.Value))
		}
	}
	return ""
}
