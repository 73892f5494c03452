//go:build unix

package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const moduleRoot = "../.."

// A builtRelease is the paths of a release's files, and of its program.
type builtRelease struct{ source, program string }

// buildRelease keeps its result in the user's cache. A commit never changes, so
// only another toolchain or target makes it build again.
func buildRelease(t *testing.T, release commit) builtRelease {
	t.Helper()
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = t.TempDir()
	}
	toolchain := mustRun(t, moduleRoot, "go", "env", "GOVERSION", "GOOS", "GOARCH", "GOAMD64", "GOARM64", "GOEXPERIMENT", "GOFLAGS", "CGO_ENABLED")
	dir := filepath.Join(cache, "sgrep-releases", fmt.Sprintf("%v-%.6x", release, sha256.Sum256([]byte(toolchain))))
	built := builtRelease{source: filepath.Join(dir, "source"), program: filepath.Join(dir, "sgrep")}
	if exists(built.program) {
		return built
	}

	// The directory gets its name last, so that no other run of the tests sees half of it.
	if err := os.MkdirAll(filepath.Dir(dir), 0o700); err != nil {
		t.Fatal(err)
	}
	unfinished, err := os.MkdirTemp(filepath.Dir(dir), "unfinished")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(unfinished)
	source := filepath.Join(unfinished, "source")
	writeSource(t, release, source)
	mustRun(t, source, "go", "build", "-buildvcs=false", "-o", "../sgrep", "./cmd/sgrep")
	if err := os.Rename(unfinished, dir); err != nil && !exists(built.program) {
		t.Fatal(err)
	}
	return built
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// writeSource takes a release's files from the history.
func writeSource(t *testing.T, release commit, dir string) {
	t.Helper()
	var stderr strings.Builder
	git := exec.CommandContext(t.Context(), "git", "archive", "--format=zip", string(release))
	git.Dir = moduleRoot
	git.Stderr = &stderr
	packed, err := git.Output()
	if err != nil {
		skipOutsideCI(t, "needs git, and commit %v in the history: %v: %s", release, err, &stderr)
	}
	files, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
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
