//go:build unix

package sgrep_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sgrep/sgrep"
	"github.com/sgrep/sgrep/internal/input/inputtest"
)

func TestAnIndexIsUpdatedUsedAndDropped(t *testing.T) {
	dir, log := t.TempDir(), filepath.Join(t.TempDir(), "app.log")
	inputtest.Must(t, os.WriteFile(log, []byte("a needle\nsome hay\n"), 0o600))
	var warnings []error
	opts := sgrep.Options{Index: dir, Warn: func(e *sgrep.InputError) { warnings = append(warnings, e) }}
	err := sgrep.UpdateIndex(t.Context(), opts, log, log+".gone")
	if fault, ok := errors.AsType[*sgrep.InputError](err); !ok || fault.Input != log+".gone" || !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("the update gives %v", err)
	}
	search := func() {
		t.Helper()
		searcher, err := sgrep.New([]string{"needle"}, opts)
		inputtest.Must(t, err)
		var found []string
		for match, err := range searcher.Matches(t.Context(), sgrep.Path(log)) {
			inputtest.Must(t, err)
			found = append(found, string(match.Text))
		}
		if strings.Join(found, "|") != "a needle" {
			t.Errorf("found %q", found)
		}
	}
	search()

	// That the search reads the index shows when that is damaged.
	segments, _ := filepath.Glob(filepath.Join(dir, "*.segment"))
	if len(segments) != 1 || len(warnings) > 0 {
		t.Fatalf("the segments are %q, and the warnings %v", segments, warnings)
	}
	inputtest.Must(t, os.Truncate(segments[0], 20))
	search()
	if len(warnings) != 1 || !strings.Contains(warnings[0].Error(), "damaged") {
		t.Errorf("the warnings are %v", warnings)
	}

	inputtest.Must(t, sgrep.DropIndex(t.Context(), opts, log))
	if left, _ := os.ReadDir(dir); len(left) != 1 || left[0].Name() != "lock" {
		t.Errorf("the index still has %v", left)
	}
	if err := sgrep.UpdateIndex(t.Context(), sgrep.Options{}, log); err == nil {
		t.Error("an update needs no directory")
	}
}
