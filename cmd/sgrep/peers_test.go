package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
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
		skipOutsideCI(t, "needs %s; .ci/run installs it", program)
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
