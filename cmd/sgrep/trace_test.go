package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func traceOf(t *testing.T, text string, args ...string) outcome {
	cmd := command(t, "sgrep", append([]string{"--trace"}, args...)...)
	cmd.Stdin = strings.NewReader(text)
	return outcomeOf(cmd)
}

func TestTraceDrawsUpToItsLimitsAndCountsPastThem(t *testing.T) {
	for _, c := range []struct {
		text, pattern int
		refusal       string
	}{
		{4096, 256, ""},
		{4097, 1, "the text is too long to draw: the limit is 4096 bytes"},
		{300, 257, "the pattern is too long to draw: the limit is 256 bytes"},
	} {
		text := strings.Repeat("a", c.text) + "\n"
		pattern := strings.Repeat("a", c.pattern)
		got := traceOf(t, text, "--algorithm=kmp", pattern)
		if c.refusal == "" && got.status != 0 ||
			c.refusal != "" && (got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, c.refusal+"; --trace without --algorithm")) {
			t.Errorf("%+v: %v", c, got)
		}
		want := fmt.Sprintf(`"occurrences":%d,`, c.text-c.pattern+1)
		if got := traceOf(t, text, "--json", pattern); strings.Count(got.stdout, want) != 4 {
			t.Errorf("%+v: %v, want %s four times", c, got, want)
		}
	}
}

// KMP compares a pattern of one byte once with each byte of the text.
func TestTraceKeepsTheNewlinesAtTheEdgesOfReads(t *testing.T) {
	for _, size := range []int{1, 2, 32 << 10, 32<<10 + 1, 1 << 20} {
		want := fmt.Sprintf(`"total_comparisons":%d}`, size-1)
		if got := traceOf(t, strings.Repeat("\n", size), "--json", "--algorithm=kmp", "a"); got.status != 1 || !strings.Contains(got.stdout, want) {
			t.Errorf("%d newlines: %v, want %s", size, got, want)
		}
	}
}

func TestExplainLeavesStandardInputUnreadAndEscapesItsLabel(t *testing.T) {
	const text = "some text\n"
	path := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	input, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer input.Close()
	cmd := command(t, "sgrep", "--explain", "--label=a\x1b[2J\nb", "text", "-")
	cmd.Stdin = input
	if got := outcomeOf(cmd); got.status != 0 || !strings.HasSuffix(got.stdout, `a\x1b[2J\x0ab: a file`+"\n") {
		t.Error(got)
	}
	if rest, err := io.ReadAll(input); string(rest) != text {
		t.Errorf("%q is left (%v), want %q", rest, err, text)
	}
}
