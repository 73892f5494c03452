//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// compareExports checks that a program that compiled with the release still compiles.
func compareExports(t *testing.T, releaseSource string, packages []string) {
	if testing.Short() {
		t.Skip("runs none of the code")
	}
	if _, err := exec.LookPath("apidiff"); err != nil {
		skipOutsideCI(t, "needs golang.org/x/exp/cmd/apidiff on the PATH; .ci/run installs it")
	}
	for _, pkg := range packages {
		t.Run(pkg, func(t *testing.T) {
			t.Parallel()
			// Go caches a test's result until a file changes that the test itself has looked at.
			if _, err := os.ReadDir(filepath.Join(moduleRoot, pkg)); err != nil {
				t.Fatal(err)
			}
			before := filepath.Join(t.TempDir(), "before")
			mustRun(t, releaseSource, "apidiff", "-w", before, "./"+pkg)
			if changes := mustRun(t, moduleRoot, "apidiff", "-incompatible", before, "./"+pkg); changes != "" {
				t.Errorf("incompatible with the release:\n%s", changes)
			}
		})
	}
}
