package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
)

const hintLog = `2026-03-01T14:00:00Z level=ERROR status=500 a=1 msg="disk is full" path=/api/x
2026-03-01T14:00:01Z level=INFO status=200 a=2 msg=ok path=/x
`

// hintFiles returns a directory with a few logs and a tree.
func hintFiles(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "src"), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"app.log":    hintLog,
		"it's.log":   hintLog,
		"api.json":   `{"http":{"status":503},"msg":"A\u001b[2J\u202e'$(b)"}` + "\n",
		"access.log": `10.0.0.1 - - [01/Mar/2026:14:00:00 +0000] "GET /a HTTP/1.1" 503 12` + "\n",
		"plain.txt":  "2026-03-01 14:00:00 ERROR no disk\n",
		"table.csv":  "Level,Text\nerror,x\n",
		"src/a.go":   "x = 12 + arr[0]\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// shellLine returns a line for bash, whose standard input is a pipe with hintLog.
func shellLine(t *testing.T, dir, line string) *exec.Cmd {
	cmd := command(t, "bash", "-c", line)
	cmd.Dir = dir
	cmd.Stdin = strings.NewReader(hintLog)
	return cmd
}

func openTerminal(t *testing.T) (screen, terminal *os.File) {
	t.Helper()
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skipf("no terminal: %v", err)
	}
	t.Cleanup(func() { screen.Close() })
	return screen, terminal
}

// withErrorsOnTerminal is outcomeOf with a terminal as standard error.
func withErrorsOnTerminal(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	screen, terminal := openTerminal(t)
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	cmd.Stderr = terminal
	status := exitStatus(cmd.Run())
	terminal.Close()
	shown, _ := io.ReadAll(screen) // the end is an error on Linux
	return outcome{stdout.String(), strings.ReplaceAll(string(shown), "\r\n", "\n"), status}
}

func hintsIn(messages string) (hints []string) {
	for line := range strings.Lines(messages) {
		if _, hint, found := strings.Cut(line, ": hint: "); found {
			hints = append(hints, strings.TrimSuffix(hint, "\n"))
		}
	}
	return hints
}

func TestASlipGetsOneHintAndTheSameAnswer(t *testing.T) {
	dir := hintFiles(t)
	for args, want := range map[string]string{
		"--top 5 --fields status":              "--top=5",
		"disk --histogram 5m app.log":          "5m was taken as a file: write --histogram=5m",
		"--fuzzy 2 disk app.log":               "--fuzzy=2",
		"--since 2026-03-01 *.log":             "give '' first",
		"--since 2 hours ago disk":             "--since '2 hours ago'",
		`-E 'x = \d+' src/a.go`:                "-P",
		"'disk|ok'":                            "-E",
		"-r --include='*.{go,c}' x":            "-g '*.{go,c}'",
		"x src":                                "sgrep -r x src",
		"-uu disk":                             "--no-gitignore",
		"-N disk":                              "--no-line-number",
		"--no-ignore disk":                     "--no-gitignore",
		"--recursve x":                         "--recursive",
		"-t golang x":                          "--type=go",
		"'->next' app.log":                     "-e '->next'",
		"app.log disk":                         "sgrep disk app.log",
		"error app.log":                        "-i",
		"'arr[0]' src/a.go":                    "-F",
		"'status>=500' app.log":                "--where 'status>=500'",
		"--where level=warn":                   "ERROR, INFO: write --where level=WARN",
		"--where a=1 --where level=warn":       "level has",
		"--where level=error '' plain.txt":     "write @level",
		"--where levl=error":                   "is level",
		"--where stauts=503 '' access.log":     "is status",
		"--where level=error '' table.csv":     "is Level",
		"--fields status '' api.json":          "is http.status",
		"--where msg=x '' api.json":            `$'A\x1b[2J\xe2\x80\xae\x27$(b)'`,
		"--header 'A: b' --level=warn app.log": "give '' first\n",
	} {
		plain := outcomeOf(shellLine(t, dir, "sgrep "+args))
		got := withErrorsOnTerminal(t, shellLine(t, dir, "sgrep "+args))
		if hints := hintsIn(got.stderr); len(hints) != 1 || !strings.Contains(hints[0]+"\n", want) {
			t.Errorf("%s: got %v, want one hint with %q", args, got, want)
		}
		if !got.sameAnswer(plain) || hintsIn(plain.stderr) != nil {
			t.Errorf("%s: at a terminal %v, and elsewhere %v", args, got, plain)
		}
	}
}

func TestWhatAHintSaysCanBePasted(t *testing.T) {
	dir := hintFiles(t)
	first, _, _ := strings.Cut(hintLog, "\n")
	for args, want := range map[string]string{
		`--where level=ERROR "it's.log"`: first + "\n",
		"--where level=error":            first + "\n",
		"--where status=5xx":             first + "\n",
		"--where a=1,2":                  hintLog,
		"--where 'msg~=disk'":            first + "\n",
		"--where 'path=/api/*'":          first + "\n",
	} {
		shown := withErrorsOnTerminal(t, shellLine(t, dir, "sgrep "+args)).stderr
		_, corrected, whole := strings.Cut(shown, "as in: sgrep ")
		if !whole {
			_, corrected, _ = strings.Cut(shown, ": write ")
		}
		if got := outcomeOf(shellLine(t, dir, "sgrep "+corrected)); got.stdout != want {
			t.Errorf("%s: after %q, got %v, want %q", args, shown, got, want)
		}
	}
}

func TestNoHintWithoutASlipOrUnderTheNameOfGrep(t *testing.T) {
	dir := hintFiles(t)
	for _, line := range []string{
		"sgrep absent app.log",
		"sgrep --top=5 500 app.log",
		`sgrep 'a\\d' app.log`,
		"sgrep 'a || b' app.log",
		`sgrep 'disk\|x|y' app.log`,
		"sgrep -q 'disk|ok' app.log",
		"sgrep --where level=ERROR absent app.log",
		"sgrep --where level=ERROR -e app.log",
		"sgrep -d skip x src",
		`ln -s "$(command -v sgrep)" grep && ./grep 'disk|ok' app.log src`,
	} {
		if got := withErrorsOnTerminal(t, shellLine(t, dir, line)); hintsIn(got.stderr) != nil || got.status > 2 {
			t.Errorf("%s: got %v", line, got)
		}
	}
}

func TestHintComesBeforeTheWaitForInput(t *testing.T) {
	for want, args := range map[string][]string{
		"'' app.log": {"--where", "level=error", "app.log"},
		"-r":         {"disk"},
	} {
		screen, terminal := openTerminal(t)
		cmd := command(t, "sgrep", args...)
		cmd.Dir = hintFiles(t)
		cmd.Stdin = terminal
		cmd.Stderr = terminal
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		terminal.Close()
		shown := make([]byte, 1000)
		n, _ := screen.Read(shown)
		if !strings.Contains(string(shown[:n]), want) {
			t.Errorf("%q: shown %q, want %q", args, shown[:n], want)
		}
		_, _ = screen.WriteString("\x04") // the end of the input
		if status := exitStatus(cmd.Wait()); status != 1 {
			t.Errorf("%q: status %d", args, status)
		}
	}
}
