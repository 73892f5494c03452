package glob

import (
	"strings"
	"testing"
)

func TestMayMatchBelow(t *testing.T) {
	for _, c := range []struct {
		pattern, dir string
		want         bool
	}{
		{"*.gz", "a/b", true},
		{"!*.gz", "a", false},
		{"2026/03/*.gz", "2026", true},
		{"2026/03/*.gz", "2026/03", true},
		{"2026/03/*.gz", "2026/04", false},
		{"2026/03/*.gz", "2026/03/01", false},
		{"20*/03/**", "2025/03/01/x", true},
		{"20*/**/a", "1999", false},
		{"/name", "name", false},
	} {
		var rules Rules
		rules.Add(c.pattern)
		if got := rules.MayMatchBelow(PathOf(strings.Split(c.dir, "/"))); got != c.want {
			t.Errorf("%s below %s: got %v", c.pattern, c.dir, got)
		}
	}
}
