//go:build unix

package main

import (
	"archive/zip"
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

// releaseCommit is the release that programs and scripts were written against.
const releaseCommit = "57dc6506933bce0487c6623367be384d0693ccd5"

const moduleRoot = "../.."

var releaseCases = flag.Int("release-cases", 400, "how many command lines to compare with the release")

// TestAgainstRelease checks that what worked with the release still works.
func TestAgainstRelease(t *testing.T) {
	source := releaseSource(t)
	release := filepath.Join(t.TempDir(), "sgrep")
	mustRun(t, source, "go", "build", "-buildvcs=false", "-o", release, "./cmd/sgrep")
	inputs := writeReleaseInputs(t)

	t.Run("generated", func(t *testing.T) { compareGeneratedCases(t, release, inputs) })
	t.Run("listed", func(t *testing.T) {
		for _, c := range listedCases() {
			if was, err := compareWithRelease(t, release, inputs, c); err != nil {
				t.Error(err)
			} else if was.stdout == "" {
				t.Errorf("%v shows nothing: %v", c, was)
			}
		}
	})
	t.Run("corrections", func(t *testing.T) { checkCorrections(t, release, inputs) })
	t.Run("abbreviations", func(t *testing.T) { compareAbbreviations(t, release) })
	t.Run("exports", func(t *testing.T) { compareExports(t, source) })
}

func compareGeneratedCases(t *testing.T, release, inputs string) {
	count := *releaseCases
	if testing.Short() {
		count /= 10
	}
	var compared, withOutput atomic.Int64
	forEachSeed(t, count, func(t *testing.T, _ string, seed int) error {
		c := generateReleaseCase(rand.New(rand.NewPCG(uint64(seed), 2)))
		was, err := compareWithRelease(t, release, inputs, c)
		compared.Add(1)
		if was.stdout != "" {
			withOutput.Add(1)
		}
		return err
	})
	t.Logf("%d of %d cases have output", withOutput.Load(), compared.Load())
	if compared.Load() >= 100 && withOutput.Load() < compared.Load()/2 {
		t.Error("most cases print nothing, so they compare little")
	}
}

// compareWithRelease returns the release's answer, and an error if the present
// one is neither that nor a listed correction of it.
func compareWithRelease(t *testing.T, release, inputs string, c releaseCase) (outcome, error) {
	askRelease := func(c releaseCase) outcome { return c.run(t, release, inputs) }
	was := askRelease(c)
	got := c.run(t, "sgrep", inputs)
	if was.status < 0 {
		return was, fmt.Errorf("%v\nthe release did not run to its end: %.300s", c, was.stderr)
	}
	if got.sameAnswer(was) || isCorrected(corrections, c, got, askRelease) {
		return was, nil
	}
	return was, fmt.Errorf("%v\n%s", c, firstDifference(was, got))
}

func firstDifference(was, got outcome) string {
	same := 0
	for same < min(len(was.stdout), len(got.stdout)) && was.stdout[same] == got.stdout[same] {
		same++
	}
	from := max(same-60, 0)
	show := func(o outcome) string {
		return fmt.Sprintf("status %d, %d bytes, from byte %d %.200q, stderr %.200q", o.status, len(o.stdout), from, o.stdout[from:], o.stderr)
	}
	return "release: " + show(was) + "\n    now: " + show(got)
}

// releaseSource returns a directory with the release's files.
func releaseSource(t *testing.T) string {
	t.Helper()
	var stderr strings.Builder
	git := exec.CommandContext(t.Context(), "git", "archive", "--format=zip", releaseCommit)
	git.Dir = moduleRoot
	git.Stderr = &stderr
	packed, err := git.Output()
	if err != nil {
		skipOutsideCI(t, "needs git, and commit %.7s in the history: %v: %s", releaseCommit, err, &stderr)
	}
	files, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return dir
}

// skipOutsideCI fails in CI, where nobody would see that the test was skipped.
func skipOutsideCI(t *testing.T, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// mustRun runs a build tool in the caller's environment, and returns its output.
func mustRun(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off")
	got := outcomeOf(cmd)
	if got.status != 0 {
		t.Fatalf("%s %q: %v", program, args, got)
	}
	return got.stdout
}
