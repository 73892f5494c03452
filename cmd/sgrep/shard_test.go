//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// logWithTraces has a record each second from 2026-03-01T00:00:00Z on.
func logWithTraces(records int) string {
	rng := rand.New(rand.NewPCG(1, 1))
	var log strings.Builder
	for i := range records {
		fmt.Fprintf(&log, "%s request %d\n", time.Date(2026, 3, 1, 0, 0, i, 0, time.UTC).Format(time.RFC3339), rng.IntN(1000))
		for range rng.IntN(8) / 3 * 3 {
			fmt.Fprintf(&log, "\tat frame %d\n", rng.IntN(1000))
		}
	}
	return log.String()
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil {
		t.Fatal(err)
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

// mixedLogs makes a tree with files that can be cut and files that cannot.
func mixedLogs(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	log := logWithTraces(3000)
	for name, content := range map[string]string{
		"a/large": logWithTraces(40_000), "a/marked": "\ufeff" + log, "b.gz": gzipped(t, log), "c/empty": "",
		"c/crashed": log + "\x00\n" + log, "d-mac": strings.ReplaceAll(log, "\n", "\r"), "e-unended": strings.TrimSpace(log),
	} {
		writeFile(t, filepath.Join(dir, name), content)
	}
	return dir
}

func TestShardsEndToEndAreTheWholeOutput(t *testing.T) {
	dir := mixedLogs(t)
	for _, args := range [][]string{
		{"-rnb", "77"}, {"-r", "-ob", "7*7"}, {"-ra", "-v", "frame"}, {"-rI", "77", "--not", "frame"}, {"--files"}, {"-rn", "--record", "frame 77"},
		{"-r", "--record=request 1", "77"}, {"-rn", "--since=2026-03-01T00:20:00Z", "--until=2026-03-01T06:00:00Z", "frame 7"},
		{"-rna", "--sorted", "--since=2026-03-01T00:20:00Z", "--record", "77"}, {"-rn", "77", dir + "/a/marked", dir + "/a/marked"},
	} {
		args = append(args, dir)
		want := outcomeOf(command(t, "sgrep", args...))
		for _, n := range []int{1, 3, 14} {
			var got strings.Builder
			for k := range n {
				share := outcomeOf(command(t, "sgrep", append(args, fmt.Sprintf("--shard=%d/%d", k+1, n))...))
				got.WriteString(share.stdout)
				if share.status > 1 {
					t.Fatalf("%q, shard %d/%d: %s", args, k+1, n, share.stderr)
				}
			}
			if got.String() != want.stdout || want.status != 0 {
				t.Errorf("%q in %d shards: %d bytes, want %d with status %d", args, n, got.Len(), len(want.stdout), want.status)
			}
		}
	}
}

func TestShardsAreAboutEqual(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log := logWithTraces(5000)
	writeFile(t, path, log)
	for k := range 5 {
		share := outcomeOf(command(t, "sgrep", fmt.Sprintf("--shard=%d/5", k+1), "--record", "", path)).stdout
		if off := len(share) - len(log)/5; off < -200 || off > 200 || !strings.HasPrefix(share, "2026") {
			t.Errorf("shard %d has %d of %d bytes, from %.20q", k+1, len(share), len(log), share)
		}
	}
}

func TestWhatCannotBeSharedOutIsRefusedByName(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir+"/file", "a\n")
	if err := syscall.Mkfifo(dir+"/fifo", 0o600); err != nil {
		t.Fatal(err)
	}
	for _, flag := range []string{
		"-c", "-l", "-L", "--count-matches", "--max-count=1", "--json", "--heading", "--context=0", "--follow", "--since=1h", "--until=14:00",
		"--merge", "--last=1",
	} {
		name, _, _ := strings.Cut(flag, "=")
		expect(t, outcome{status: 2, stderr: name}, "--shard=1/2", flag, "a", dir+"/file")
	}
	for operand, name := range map[string]string{"-": "(standard input)", dir + "/fifo": "fifo", sayAndWait(t, "a\n"): "tcp://127.0.0.1"} {
		expect(t, outcome{status: 2, stderr: name}, "--shard=1/2", "a", dir+"/file", operand)
	}
	for _, bad := range []string{"0/2", "3/2", "1", "1/0", "a/b", "-1/2"} {
		expect(t, outcome{status: 2, stderr: "K/N"}, "--shard="+bad, "a", dir+"/file")
	}
}

func needsGNUParallel(t *testing.T) {
	t.Helper()
	if !strings.HasPrefix(outcomeOf(command(t, "parallel", "--version")).stdout, "GNU parallel") {
		skipOutsideCI(t, "needs GNU parallel, Debian's package parallel")
	}
}

// The login ":" is GNU parallel's name for this machine, which it reaches without ssh.
func TestShardsUnderGNUParallel(t *testing.T) {
	needsGNUParallel(t)
	dir := mixedLogs(t)
	home := t.TempDir()
	writeFile(t, home+"/hosts", "3/:\n")
	search := []string{"sgrep", "-rnb", "--record", "frame 77", dir}
	want := outcomeOf(command(t, search[0], search[1:]...))
	for _, flags := range [][]string{{"-j3"}, {"--sshloginfile", home + "/hosts"}} {
		cmd := command(t, "parallel", slices.Concat(flags, []string{"-k", "-q"}, search, strings.Fields("--shard {}/6 ::: 1 2 3 4 5 6"))...)
		cmd.Env = append(cmd.Env, "HOME="+home, "SHELL=/bin/sh")
		if got := outcomeOf(cmd); got.stdout != want.stdout || want.stdout == "" {
			t.Errorf("%q: %d bytes, want %d; %s", flags, len(got.stdout), len(want.stdout), got.stderr)
		}
	}
}

func TestRecordFromASocketShowsAsItComes(t *testing.T) {
	url := sayAndWait(t, "2026-03-01T14:00:00Z ok\n2026-03-01T14:00:01Z failed\n", "panic: oops\n", "\tmain.go:7\n")
	cmd, stdout, _ := start(t, "-n", "--record", "--since=2026-03-01T14:00:01Z", "panic", url)
	for _, want := range []string{"2:2026-03-01T14:00:01Z failed", "3:panic: oops", "4:\tmain.go:7"} {
		expectLine(t, stdout, want)
	}
	_ = cmd.Process.Signal(syscall.SIGTERM)
}
