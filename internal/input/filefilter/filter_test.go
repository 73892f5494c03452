package filefilter

import (
	"errors"
	"testing"
)

func TestOnlyRulesThatIncludeGiveWayToAnArchive(t *testing.T) {
	rules := Rules{Archives: true, NoHidden: true, MaxSize: 100}
	rules.Files.Include("*.log")
	rules.Files.Include("*.c")
	rules.Files.Exclude("old*")
	rules.Dirs.Exclude("tmp")
	if err := errors.Join(rules.Types.Add("log"), rules.NotTypes.Add("go"), rules.Globs.Add("!*.bak")); err != nil {
		t.Fatal(err)
	}
	filter := Filter{Rules: &rules}
	for path, want := range map[string]Decision{
		"a/app.log":   {},
		"a/data":      {Reason: Excluded, UnlessArchive: true},
		"main.c":      {Reason: OtherType, UnlessArchive: true},
		"old.zip":     {Reason: Excluded},
		"a.bak":       {Reason: Excluded},
		"a.go":        {Reason: Excluded},
		"tmp/app.log": {Reason: Excluded},
		".a/app.log":  {Reason: Hidden},
	} {
		if got := filter.Member(path, 1); got != want {
			t.Errorf("%s: %+v, want %+v", path, got, want)
		}
	}
	if got := filter.Member("app.log", 101); got.Reason != TooLarge {
		t.Errorf("a large member: %+v", got)
	}
}
