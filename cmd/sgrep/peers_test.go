package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func needs(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("needs %s to compare with", program)
	}
}

// ignoreFile makes up rules, from pieces that fit the names in the generated trees.
func (g *generator) ignoreFile() string {
	var rules strings.Builder
	for range g.IntN(5) {
		rules.WriteString(g.pick("", "", "", "!", "!", "#", `\`) + g.pick("", "", "/"))
		for range g.IntN(3) {
			rules.WriteString(g.pick("a/", "b/", "*/", "**/", "[ab]/", "", ""))
		}
		rules.WriteString(g.pick("a", "b", "*", "**", "*.o", "x.o", "x*", "?", "??", "é", "[!a]", "[a-", "y.[co]", "a**", `s\ `, "s ", "#h", "!n", `\*`, "*.[[:lower:]]"))
		rules.WriteString(g.pick("", "", "/", " ") + g.pick("\n", "\n", "\r\n"))
	}
	return rules.String()
}

func (g *generator) writeRandomTree(t *testing.T, dir string, depth int) {
	t.Helper()
	for _, name := range []string{"x.o", "y.c", "s ", "#h", "!n", "*", "é", "a", "b"} {
		path := filepath.Join(dir, name)
		if (name == "a" || name == "b") && depth > 0 && !g.one(4) {
			g.writeRandomTree(t, path, depth-1)
		} else {
			writeFile(t, path, "")
		}
	}
	if g.one(2) {
		writeFile(t, filepath.Join(dir, ".gitignore"), g.ignoreFile())
	}
}

func TestGitignoreAgainstGit(t *testing.T) {
	needs(t, "git")
	home := t.TempDir()
	top := t.TempDir()
	run := func(dir, program string, args ...string) []string {
		cmd := command(t, program, args...)
		cmd.Dir = dir
		cmd.Env = append(cmd.Env, "HOME="+home)
		return slices.Sorted(strings.SplitSeq(outcomeOf(cmd).stdout, "\x00"))
	}
	run(top, "git", "init", "-q")
	writeFile(t, filepath.Join(home, ".gitconfig"), "[user]\n\tname = x\n[Core]\n\texcludesfile = \"~/my ignores\" ; a comment\n")
	for seed := range caseCount() / 25 {
		g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
		tree := filepath.Join(top, "a")
		if err := os.RemoveAll(tree); err != nil {
			t.Fatal(err)
		}
		g.writeRandomTree(t, tree, 2)
		for _, path := range []string{filepath.Join(home, "my ignores"), filepath.Join(top, ".git/info/exclude"), filepath.Join(top, ".gitignore")} {
			writeFile(t, path, g.ignoreFile())
		}
		for _, dir := range []string{top, tree} {
			want := run(dir, "git", "ls-files", "-coz", "--exclude-standard")
			if dir == tree && len(want) == 1 {
				continue // it may be ignored itself, and an operand is searched all the same
			}
			if got := run(dir, "sgrep", "--files", "-Z", "--gitignore"); !slices.Equal(got, want) {
				t.Fatalf("seed %d, in %s:\n got %q\nwant %q", seed, dir, got, want)
			}
		}
	}
}

// messages reads JSON Lines, without the figures that are each program's own.
func messages(t *testing.T, output string) (all []map[string]any) {
	t.Helper()
	for line := range strings.Lines(output) {
		var message map[string]any
		if err := json.Unmarshal([]byte(line), &message); err != nil {
			t.Fatalf("%v in %.200q", err, line)
		}
		data, _ := message["data"].(map[string]any)
		stats, _ := data["stats"].(map[string]any)
		delete(data, "elapsed_total")
		for _, own := range []string{"elapsed", "bytes_printed"} {
			delete(stats, own)
		}
		all = append(all, message)
	}
	return all
}

func TestJSONAgainstRipgrep(t *testing.T) {
	needs(t, "rg")
	t.Chdir(t.TempDir())
	long := strings.Repeat("é\"\t", 500_000)
	writeFile(t, "text", "one\n\"hit\\\" é \x1b\u009b\u00a0 hit\r\nthree\nfour\nfive\n\xffhit\xfe\nh\xfft\nlast hit")
	writeFile(t, "long\xff", fmt.Sprintf("%shit%s\nno\n%s\xffhit\n", long, long, long))
	for _, flags := range []string{"hit", "-C1 hit", "-i HIT|e", "-v hit"} {
		args := append(strings.Fields(flags), "--json", "text", "long\xff")
		want := messages(t, outcomeOf(command(t, "rg", append(args, "--no-config", "-j1")...)).stdout)
		got := messages(t, outcomeOf(command(t, "sgrep", append(args, "-E")...)).stdout)
		if len(got) != len(want) || len(want) < 7 {
			t.Fatalf("%s: %d messages, want %d", flags, len(got), len(want))
		}
		for i := range want {
			if !reflect.DeepEqual(got[i], want[i]) {
				t.Errorf("%s:\n got %.400s\nwant %.400s", flags, fmt.Sprint(got[i]), fmt.Sprint(want[i]))
			}
		}
	}
}
