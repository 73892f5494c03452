package filefilter

import (
	"errors"
	"testing"

	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/input/ignore"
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

func TestRankedRulesHoldInATreeThatIsOnlyListed(t *testing.T) {
	ranked := &Ranked{Ignore: new(ignore.Sources), NoHidden: true}
	ignore.AddFile(&ranked.Ignore.Given, "rules", "/logs/old/\n", false)
	if err := ranked.Globs.AddExtended("logs/{*.gz,old/a,new/a}", glob.Extended{}); err != nil {
		t.Fatal(err)
	}
	logs, err := (&Filter{Rules: &Rules{Ranked: ranked}}).Below("logs")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{"a.gz": true, ".b.gz": true, "a.txt": false} {
		if _, got := logs.File(name, 1); got != want {
			t.Errorf("the file %s is kept: %v", name, got)
		}
	}
	for name, want := range map[string]bool{"new": true, "old": false, "other": false} {
		if got := logs.Enter(name) != nil; got != want {
			t.Errorf("the directory %s is entered: %v", name, got)
		}
	}
}
