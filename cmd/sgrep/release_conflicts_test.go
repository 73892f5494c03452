//go:build unix

package main

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

// conflictingFlags are the flags that a rule of refusal names, and those that one might
// take in by mistake. Where a rule is about three flags, two of them are one entry.
func conflictingFlags() []releaseCase {
	entries := []releaseCase{{env: []string{"LC_ALL=C"}}}
	for _, flags := range []string{
		"-c", "--count-matches", "-l", "-L", "-q", "--files", "--json", "-q --json", "--replace=x", "-M30", "--replace=x -M30",
		"-o", "--vimgrep", "--column", "--heading", "--passthru", "-A1", "-B1", "-C1", "-m1",
		"-v", "-z", "-P", "--regexp=", "--ignore-accents", "--fuzzy", "--multiline",
		"--archives", "--files-from=list", "--order=newest", "--pre=cat", "--shard=1/2",
		"--follow", "--follow=new", "--listen=tcp://127.0.0.1:0", "--idle-timeout=1h",
		"--merge", "--fields=user", "--last=1", "--top", "--top --fields=user", "--histogram",
		"--where=level=error", "--since=2026-03-01", "--until=1s", "--sorted", "--record", "--not=bob",
		"--trace", "--explain",
	} {
		entries = append(entries, releaseCase{flags: strings.Fields(flags)})
	}
	return entries
}

// pairCase returns a search with the flags of both entries, on an input that lets it end.
func pairCase(first, second releaseCase) releaseCase {
	c := first.with(second.flags...)
	c.env = slices.Concat(first.env, second.env)
	c.statusOnly = c.has("--trace", "--explain")
	if !c.has("--regexp=") && !slices.Contains(c.flags, "--files") {
		c = c.with("-eerror")
	}
	switch {
	case c.has("--listen") && c.has("--files-from"):
		c = c.with("-q") // a timeout might come before the files are read
	case c.has("--listen"):
		c = c.with("--timeout=0.005")
	case c.has("--follow") && !c.has("--shard"):
		// A pipe ends by itself, but --shard would refuse it for another reason.
		c.stdin = "short.logfmt"
		c.piped = true
	default:
		c.operands = []string{"short.logfmt"}
	}
	return c
}

// checkConflicts checks that each pair is refused if the release refuses it, and else has the same answer.
func (with comparison) checkConflicts(t *testing.T, entries []releaseCase) {
	if testing.Short() {
		t.Skip("starts thousands of processes")
	}
	var pairs []releaseCase
	for i, first := range entries {
		alone := pairCase(first, releaseCase{})
		if was := with.release(t)(alone); was.status == 2 {
			t.Errorf("%v is refused even alone, so its pairs show nothing: %v", alone, was)
		}
		for _, second := range entries[i+1:] {
			pairs = append(pairs, pairCase(first, second))
		}
	}
	pairs = oneIn(6, pairs)
	var refused atomic.Int64
	with.checkEach(t, pairs, func(_ releaseCase, was outcome) {
		if was.status == 2 {
			refused.Add(1)
		}
	})
	t.Logf("the release refuses %d of %d pairs", refused.Load(), len(pairs))
}
