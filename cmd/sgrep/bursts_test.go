//go:build unix

package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// A burst that is slow to search is shared among threads, while one of them waits for more.
func TestAllOfABurstShowsWhileTheStreamIsQuiet(t *testing.T) {
	const lines = 60_000
	var burst strings.Builder
	for i := range lines {
		fmt.Fprintf(&burst, "took %d ms of %s\n", i, strings.Repeat("a bb ", 12))
	}
	log := filepath.Join(writeTree(t, map[string]string{"log": burst.String()}), "log")
	for _, input := range [][]string{{sayAndWait(t, burst.String())}, {"--follow", log}} {
		cmd, stdout, _ := start(t, append([]string{"-j2", "-noP", `(\w+) \1(?= ms)|\d+`}, input...)...)
		for i := range lines {
			expectLine(t, stdout, fmt.Sprintf("%d:%d", i+1, i))
		}
		if err := cmd.Process.Kill(); err != nil {
			t.Error(err)
		}
	}
}
