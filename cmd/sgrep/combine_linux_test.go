package main

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A machine runs sgrep in a directory, with some variables.
type machine struct {
	dir string
	env []string
}

func (m machine) command(t *testing.T, args ...string) *exec.Cmd {
	cmd := command(t, "sgrep", args...)
	cmd.Dir = m.dir
	cmd.Env = append(cmd.Env, m.env...)
	return cmd
}

// parts returns the lines that all shards of a search print, or the outcome of the first that fails.
func (m machine) parts(t *testing.T, shards int, args []string) (lines []string, failed *outcome) {
	for k := range shards {
		got := outcomeOf(m.command(t, slices.Concat(args, []string{fmt.Sprintf("--shard=%d/%d", k+1, shards), fmt.Sprint("-j", 1+k%2)})...))
		if got.status != 0 || got.stderr != "" {
			return nil, &got
		}
		lines = slices.AppendSeq(lines, strings.Lines(got.stdout))
	}
	return lines, nil
}

// onTerminal returns the table that is drawn last, and not those that a slow search has shown meanwhile.
func onTerminal(t *testing.T, cmd *exec.Cmd) outcome {
	const erased = "\x1b[J\x1b[A"
	cmd.Args = slices.Concat([]string{"sh", "-c", `exec "$@" 2>/dev/null`, "sh"}, cmd.Args)
	cmd.Path = "/bin/sh"
	shown := restOf(startOnTerminal(t, cmd), cmd)
	if at := strings.LastIndex(shown, erased); at >= 0 {
		shown = shown[at+len(erased):]
	}
	return outcome{stdout: shown, status: cmd.ProcessState.ExitCode()}
}

func TestCombinedShardsAreOneSearch(t *testing.T) {
	t.Parallel()
	seeds := make([]uint64, 150)
	for i := range seeds {
		seeds[i] = uint64(i)
	}
	inParallel(oneIn(15, seeds), func(seed uint64) {
		s, rng := newShardedSearch(t, seed), rand.New(rand.NewPCG(seed, 1))
		cluster := machine{dir: t.TempDir(), env: []string{"TZ=" + s.zone}}
		for name, content := range s.files {
			writeFile(t, filepath.Join(cluster.dir, "logs", name), content)
		}
		search := slices.Concat(s.flags, []string{"-r", "logs"})
		whole, combining := slices.Concat(search, s.shown), s.shown
		if rng.IntN(2) == 0 {
			search, combining = whole, nil
		}
		want := outcomeOf(cluster.command(t, whole...))
		lines, failed := cluster.parts(t, s.shards, search)
		if failed != nil {
			t.Errorf("seed %d: a shard of %q has %v", seed, search, failed)
			return
		}

		rng.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		laptop, cut := machine{dir: t.TempDir(), env: []string{"TZ=JST-9"}}, 1+rng.IntN(len(lines))
		writeFile(t, laptop.dir+"/first.gz", gzipped(t, strings.Join(lines[:cut], "")))
		combination := func() *exec.Cmd {
			cmd := laptop.command(t, append([]string{"--combine", "first.gz"}, combining...)...)
			if cut < len(lines) {
				cmd.Args = append(cmd.Args, "-")
				cmd.Stdin = strings.NewReader(strings.Join(lines[cut:], ""))
			}
			return cmd
		}
		got := outcomeOf(combination())
		if want.stderr != "" && got.stderr == "" {
			t.Errorf("seed %d: %d shards of %q have lost the warning %s", seed, s.shards, whole, want.stderr)
		}
		if got.sameAnswer(want) {
			want, got = onTerminal(t, cluster.command(t, whole...)), onTerminal(t, combination())
		}
		if !got.sameAnswer(want) {
			t.Errorf("seed %d: %d shards of %q\n%s", seed, s.shards, whole, firstDifference(want, got))
		}
	})
}

func TestPartialResultsAreTheSameOnAnyThreads(t *testing.T) {
	t.Parallel()
	g := shardGenerator{Rand: rand.New(rand.NewPCG(1, 1))}
	m := machine{dir: t.TempDir()}
	writeFile(t, m.dir+"/log", g.log("jsonl", 12_000))
	for _, report := range []string{"--group-by=user --calc=p50(ms),min(ms),sum(ms),distinct(msg)", "--templates -n", "--largest=ms --top=700"} {
		args := append(strings.Fields(report), "--shard=1/1", "", "log")
		one, several := outcomeOf(m.command(t, append(args, "-j1")...)), outcomeOf(m.command(t, append(args, "-j3")...))
		if one != several || one.status != 0 {
			t.Errorf("%s: %s", report, firstDifference(one, several))
		}
		for line := range strings.Lines(one.stdout) {
			if len(line) > 512 || strings.ContainsFunc(strings.TrimSuffix(line, "\n"), func(r rune) bool { return r < ' ' || r > '~' }) {
				t.Fatalf("%s prints %q, which is no short line of ASCII", report, line)
			}
		}
	}
}

func TestOnlyAShardAtATerminalIsToldOfCombine(t *testing.T) {
	t.Parallel()
	m := machine{dir: t.TempDir()}
	writeFile(t, m.dir+"/log", "a\n")
	for report, want := range map[string]bool{"--top": true, "-n": false} {
		cmd := m.command(t, "--shard=1/1", report, "a", "log")
		if shown := restOf(startOnTerminal(t, cmd), cmd); strings.Contains(shown, "hint: a shard prints a partial result") != want {
			t.Errorf("%s shows %q", report, shown)
		}
	}
}

// A time.Duration ends at 292 years.
func TestHistogramCountsTheEmptyStepsOfCenturies(t *testing.T) {
	t.Parallel()
	const daysIn400Years = 400*365 + 97
	m := machine{dir: t.TempDir(), env: []string{"TZ=UTC"}}
	writeFile(t, m.dir+"/log", "2026-03-01T14:00:00Z a\n2426-03-01T14:00:00Z b\n")
	search := []string{"--histogram=1d", "", "log"}
	want := onTerminal(t, m.command(t, search...))
	if !strings.Contains(want.stdout, fmt.Sprintf("... %d empty steps", daysIn400Years-1)) {
		t.Errorf("one search shows %v", want)
	}
	lines, failed := m.parts(t, 2, search)
	if failed != nil {
		t.Fatal(failed)
	}
	writeFile(t, m.dir+"/parts", strings.Join(lines, ""))
	if got := onTerminal(t, m.command(t, "--combine", "parts")); got != want {
		t.Errorf("got %v\nwant %v", got, want)
	}
}
