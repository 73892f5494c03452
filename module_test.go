package sgrep_test

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
)

// A build in a clone takes any name of a file. But go install and go get refuse a module that has one which
// Windows reserves or cannot spell, or two that differ only in case.
func TestTheNamesOfFilesSuitAModule(t *testing.T) {
	refused := regexp.MustCompile(`(?i)^(con|prn|aux|nul|com[1-9]|lpt[1-9])(\.|$)|["'*:;<>?\\|\x60]|\.$`)
	seen := make(map[string]string)
	err := fs.WalkDir(os.DirFS("."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
			return err
		case entry.IsDir() && (path == ".git" || path == "dist"):
			return fs.SkipDir
		case refused.MatchString(entry.Name()):
			t.Errorf("a module cannot have a file named %s", path)
		}
		folded := strings.ToLower(path)
		if other, ok := seen[folded]; ok {
			t.Errorf("a module cannot have both %s and %s", other, path)
		}
		seen[folded] = path
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
