package main

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestFilesAreUpToDate(t *testing.T) {
	for path, want := range files() {
		if got, err := os.ReadFile("../../../" + path); err != nil || string(got) != want {
			t.Errorf("%s is stale (%v): run 'go run ./internal/tools/manual'", path, err)
		}
	}
}

// completions returns the first word of each line that a shell prints.
func completions(t *testing.T, shell string, args ...string) (words []string) {
	t.Helper()
	if _, err := exec.LookPath(shell); err != nil {
		t.Skipf("needs %s", shell)
	}
	cmd := exec.Command(shell, args...)
	cmd.Dir = "../../../packaging/completions"
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir()}
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		words = append(words, strings.Fields(line)[0])
	}
	return words
}

func TestBashCompletes(t *testing.T) {
	for words, want := range map[string][]string{
		"--sin": {"--since="}, "--color = a": {"always", "auto"},
		"--follow =": {"all", "new"}, "-t ru": {"ruby", "rust"}, "--color a": nil,
	} {
		script := `. ./sgrep.bash; COMP_WORDS=(sgrep ` + words + `); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); ` +
			`_sgrep; for w in "${COMPREPLY[@]}"; do echo "$w"; done`
		if got := completions(t, "bash", "-c", script); !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", words, got, want)
		}
	}
}

func TestFishCompletes(t *testing.T) {
	for words, want := range map[string][]string{"--since": {"--since"}, "--color=al": {"--color=always"}, "-t rus": {"rust"}} {
		script := "source sgrep.fish; complete -C 'sgrep " + words + "'"
		if got := completions(t, "fish", "--no-config", "-c", script); !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", words, got, want)
		}
	}
}
