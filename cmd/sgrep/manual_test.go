//go:build unix

package main

import (
	"flag"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
)

var update = flag.Bool("update", false, "write the README's picture anew")

// An exampleDir is a directory with the files that the examples name.
type exampleDir string

func newExampleDir(t *testing.T) exampleDir {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/manual.txtar")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	now := time.Now().UTC()
	fill := strings.NewReplacer("TODAY", now.Format(time.DateOnly), "NOW", now.Format(time.DateTime))
	for _, file := range archive.Files {
		writeFile(t, filepath.Join(dir, file.Name), fill.Replace(string(file.Data)))
	}
	return exampleDir(dir)
}

func (d exampleDir) run(t *testing.T, script string) outcome {
	t.Helper()
	cmd := command(t, "sh", "-c", script)
	cmd.Dir = string(d)
	cmd.Env = append(cmd.Env, "TZ=UTC", "HOME="+string(d), "SHELL=/bin/sh")
	return outcomeOf(cmd)
}

// manual returns the README and all pages of the docs, end to end.
func manual(t *testing.T) (text string) {
	t.Helper()
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		content, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		text += string(content)
	}
	return text
}

func TestTranscriptsInTheManualAreReal(t *testing.T) {
	t.Parallel()
	transcripts := regexp.MustCompile("(?ms)^\\$ ([^\n]+)\n(.*?)```").FindAllStringSubmatch(manual(t), -1)
	if len(transcripts) < 8 {
		t.Fatalf("only %d transcripts were found", len(transcripts))
	}
	dir := newExampleDir(t)
	level := regexp.MustCompile(`(?m)^vector level.*`)
	local := regexp.MustCompile(`^((sgrep|printf|echo|cat|find|gzip|seq) |(export )?SGREP_CONFIG=)`)
	for _, transcript := range transcripts {
		if !local.MatchString(transcript[1]) || strings.Contains(transcript[1], "://") {
			t.Fatalf("%s is not run, as it may reach beyond the test's files", transcript[1])
		}
		if got := dir.run(t, transcript[1]+" 2>&1").stdout; level.ReplaceAllString(got, "") != level.ReplaceAllString(transcript[2], "") {
			t.Errorf("%s prints\n%s\nand the manual has\n%s", transcript[1], got, transcript[2])
		}
	}
}

func TestCommandsInTheManualFindSomething(t *testing.T) {
	t.Parallel()
	var commands []string
	text := manual(t)
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(text, -1) {
		commands = append(commands, regexp.MustCompile(`(?m)^(sgrep|seq) .*`).FindAllString(block[1], -1)...)
	}
	for _, answer := range regexp.MustCompile("\\? \\| `(sgrep [^`]+)` \\|").FindAllStringSubmatch(text, -1) {
		commands = append(commands, answer[1])
	}
	commands = append(commands, regexp.MustCompile(`(?m)^  sgrep .*?  `).FindAllString(outcomeOf(command(t, "sgrep", "--help")).stdout, -1)...)
	if len(commands) < 20 {
		t.Fatalf("only %d commands were found", len(commands))
	}

	// The hosts and directories of the manual become the test's own.
	local := strings.NewReplacer(
		"tcp://router:23", sayAndWait(t, "login:"), "https://logs.example", serveInFits(t, "a 500 b\n", 100), ":5140", ":0", "/var/log", "logs", "/shared/logs", "logs",
		"--follow=new", "--follow=new --timeout=0.1", "--listen", "--timeout=0.1 --listen", "--follow ", "--follow -m1 ", " &", "",
	)
	dir := newExampleDir(t)
	foreign := regexp.MustCompile(`://[^:1]`)
	for _, example := range commands {
		script := local.Replace(example)
		if foreign.MatchString(script) {
			t.Fatalf("%s names a host that the test has no stand-in for", example)
		}
		if _, err := exec.LookPath("parallel"); err != nil && strings.Contains(script, "parallel") && !inCI() {
			continue
		}
		switch got := dir.run(t, script); {
		case strings.Contains(script, "--timeout") && got.status == 1: // nothing came meanwhile
		case strings.Contains(script, "parallel") && got.stdout != "":
		case got.status != 0 || got.stderr != "":
			t.Errorf("%s: %v", example, got)
		}
	}
}

func TestPictureInTheREADMEIsOfARealRun(t *testing.T) {
	const (
		path    = "../../docs/sgrep.svg"
		example = "sgrep -n --since '2026-03-01 14:00' --until '2026-03-01 14:10' \\\n    --record ERROR --and 'Null\\|KeyError' logs/cart.log logs/pay.log"
	)
	want := picture("$ " + example + "\n" + newExampleDir(t).run(t, example+" --color=always").stdout)
	if *update {
		writeFile(t, path, want)
	}
	if got, err := os.ReadFile(path); string(got) != want || !strings.Contains(want, "Traceback") {
		t.Errorf("the picture is stale (%v): run this test with -update", err)
	}
}

// picture draws what a terminal shows of text with GNU grep's colours.
func picture(text string) string {
	const (
		width      = 780
		lineHeight = 21
	)
	colours := strings.NewReplacer(
		"\x1b[K", "", "\x1b[m", "</tspan>", "\x1b[01;31m", `<tspan fill="#ff6b6b" font-weight="bold">`,
		"\x1b[32m", `<tspan fill="#8ae234">`, "\x1b[35m", `<tspan fill="#d9a0e8">`, "\x1b[36m", `<tspan fill="#5fd7d7">`,
	)
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	svg := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="monospace" font-size="14" fill="#e6e6e6">`+"\n", width, lineHeight*(len(lines)+1))
	svg += `<rect width="100%" height="100%" rx="8" fill="#1e1e24"/>` + "\n"
	for i, line := range lines {
		svg += fmt.Sprintf(`<text x="16" y="%d" xml:space="preserve">%s</text>`+"\n", lineHeight*(i+1)+5, colours.Replace(html.EscapeString(line)))
	}
	return svg + "</svg>\n"
}
