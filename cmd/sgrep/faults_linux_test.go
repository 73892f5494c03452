package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

// inShell runs a script in dir. Any panic fails the test.
func inShell(t *testing.T, dir, script string) outcome {
	t.Helper()
	cmd := command(t, "sh", "-c", script)
	cmd.Dir = dir
	got := outcomeOf(cmd)
	if strings.Contains(got.stderr, "goroutine ") {
		t.Errorf("%s: %.300s", script, got.stderr)
	}
	return got
}

func TestFaultsGiveAMessageAndStatus2(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir+"/short", "a\n")
	writeFile(t, dir+"/long", strings.Repeat("b", 3<<20)+"a\n")
	writeFile(t, dir+"/record", "2026-03-01 14:00:00\n"+strings.Repeat("b\n", 2<<20)+"a\n")
	for script, want := range map[string]string{
		"sgrep a short /proc/self/mem":                         "/proc/self/mem: Input/output error",
		"sgrep -c a - </proc/self/mem":                         "(standard input): Input/output error",
		"cat long | TMPDIR=missing sgrep a":                    "temporary file in missing: No such file",
		"cat record | TMPDIR=missing sgrep --record a":         "temporary file in missing: No such file",
		"ulimit -f 100; cat long | TMPDIR=. sgrep a":           "temporary file in .: File too large",
		"ulimit -f 100; sgrep a long >out":                     "write error: File too large",
		"sgrep --json a long >/dev/full":                       "write error: No space left",
		"sgrep -c a short >/dev/full":                          "write error: No space left",
		"sgrep -rl a . >/dev/full":                             "write error: No space left",
		"sgrep --follow a short >/dev/full":                    "write error: No space left",
		"sgrep --help >/dev/full":                              "write error: No space left",
		"sgrep --trace --algorithm=kmp a short >/dev/full":     "write error: No space left",
		"SGREP_VECTOR=mmx sgrep a short":                       "SGREP_VECTOR=mmx: it takes",
		"cat record | sgrep --record --max-line-size=1M '^a$'": "--max-line-size",
	} {
		if got := inShell(t, dir, script); got.status != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: status %d, %q, want 2 and %q", script, got.status, got.stderr, want)
		}
	}
}

func TestWithFewDescriptorsTheAnswerIsWholeOrTheStatusIs2(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for i := range 30 {
		writeFile(t, fmt.Sprintf("%s/tree/%s%d", dir, strings.Repeat("d/", i%6), i), "a\n")
	}
	writeFile(t, dir+"/long", strings.Repeat("b", 3<<20)+"a\n")
	url := serveInFits(t, "a\n", 10)
	for _, search := range []string{"sgrep -r a tree", "sgrep a", "sgrep a " + url, "sgrep --follow --idle-timeout=0.2 -m1 a tree/0 tree/6", "sgrep --timeout=1m --shard=1/1 -r a tree"} {
		want := inShell(t, dir, "cat long | "+search)
		whole := false
		for limit := 4; limit < 20; limit++ {
			got := inShell(t, dir, fmt.Sprintf("cat long | (ulimit -n %d; exec %s)", limit, search))
			whole = got == want
			if !whole && (got.status != 2 || !strings.Contains(got.stderr, "Too many open files")) {
				t.Errorf("%s with %d descriptors: status %d, %.300q", search, limit, got.status, got.stderr)
			}
		}
		if !whole || want.status != 0 {
			t.Errorf("%s: the answer never came whole", search)
		}
	}
}

// The output is not read until the fault has been made, so the search is surely under way.
func TestFileThatIsCutOrDeletedDuringTheSearch(t *testing.T) {
	t.Parallel()
	log := logWithTraces(200_000)
	for _, flag := range []string{"-j1", "-j3", "--record", "--shard=1/2"} {
		for want, fault := range map[string]func(dir string) error{
			"a: the file was truncated": func(dir string) error { return os.Truncate(dir+"/a", 1<<20) },
			"":                          func(dir string) error { return os.Remove(dir + "/a") }, // it is open, and is read to its end
			"b: No such file":           func(dir string) error { return os.Remove(dir + "/b") },
		} {
			if want == "b: No such file" && flag != "-j1" {
				continue // another thread has it open already
			}
			dir := t.TempDir()
			writeFile(t, dir+"/a", log)
			writeFile(t, dir+"/b", "")
			cmd, stdout, stderr := start(t, "-rh", flag, "", dir)
			if _, err := stdout.Peek(1); err != nil {
				t.Fatal(err)
			}
			if err := fault(dir); err != nil {
				t.Fatal(err)
			}
			out, _ := io.ReadAll(stdout)
			message, _ := io.ReadAll(stderr)
			status := exitStatus(cmd.Wait())
			complete := status == 0 && (string(out) == log || flag == "--shard=1/2" && len(out) >= len(log)/2)
			if want == "" && !complete || want != "" && (status != 2 || !strings.Contains(string(message), want)) {
				t.Errorf("%s, %q: status %d, %q, after %d bytes", flag, want, status, message, len(out))
			}
		}
	}
}

func TestTimeoutEndsEvenASearchThatIsStuckInOneRead(t *testing.T) {
	t.Parallel()
	path := t.TempDir() + "/run"
	writeFile(t, path, strings.Repeat("a", 250_000))
	expect(t, outcome{status: 2, stderr: "cut short by --timeout"}, "--timeout=0.5", "-E", "([ab]{1000}){500}$", path)
}
