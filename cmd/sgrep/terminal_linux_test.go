package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"
)

// startOnTerminal starts cmd with its output on a terminal, and returns the other end.
func startOnTerminal(t *testing.T, cmd *exec.Cmd) io.Reader {
	t.Helper()
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skipf("no terminal: %v", err)
	}
	t.Cleanup(func() { screen.Close() })
	defer terminal.Close()
	cmd.Stdout = terminal
	cmd.Stderr = terminal
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return screen
}

// restOf returns what is shown until cmd ends.
func restOf(screen io.Reader, cmd *exec.Cmd) string {
	shown, _ := io.ReadAll(screen) // the end is an error on Linux
	_ = cmd.Wait()
	return strings.ReplaceAll(string(shown), "\r\n", "\n")
}

func TestWhatATerminalIsShown(t *testing.T) {
	const (
		red     = "\x1b[01;31m\x1b[Khit\x1b[m\x1b[K\n"
		hostile = "hit\t\x1b]0;title\a\x1b[2J\r\u009bé\n"
	)
	for name, c := range map[string]struct {
		env, input, want string
		args             []string
	}{
		"colour":            {input: "hit\n", want: red},
		"NO_COLOR":          {env: "NO_COLOR=1", input: "hit\n", want: "hit\n"},
		"dumb terminal":     {env: "TERM=dumb", input: "hit\n", want: "hit\n"},
		"forced":            {env: "NO_COLOR=1", args: []string{"--color=always"}, input: "hit\n", want: red},
		"controls":          {env: "NO_COLOR=1", input: hostile, want: "hit\t" + `\x1b]0;title\x07\x1b[2J\x0d\xc2\x9bé` + "\n"},
		"controls under -U": {env: "NO_COLOR=1", args: []string{"-U"}, input: hostile, want: hostile},
		"line ends":         {env: "NO_COLOR=1", input: "hit\r\n", want: "hit\r\n"},
		"input's colours":   {env: "NO_COLOR=1", input: "\x1b[32mhit\x1b[0m\n\x1b[8mhit\n", want: "\x1b[32mhit\x1b[0m\n\x1b[8mhit\x1b[m\n"},
		"names":             {env: "NO_COLOR=1", args: []string{"-l", "--label=a\nb\x1b[8m"}, input: "hit\n", want: `a\x0ab\x1b[8m` + "\n"},
		"messages":          {args: []string{"\x1b[2J"}, want: `sgrep: \x1b[2J: No such file or directory` + "\n"},
	} {
		cmd := command(t, "sgrep", append([]string{"hit"}, c.args...)...)
		cmd.Stdin = strings.NewReader(c.input)
		cmd.Env = append(cmd.Env, c.env)
		if got := restOf(startOnTerminal(t, cmd), cmd); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestInterruptInsideAMatchLeavesNoColourAndNoFile(t *testing.T) {
	temporary := t.TempDir()
	cmd := command(t, "sgrep", "a*")
	cmd.Stdin = strings.NewReader(strings.Repeat("a", 8<<20))
	cmd.Env = append(cmd.Env, "TMPDIR="+temporary)
	screen := bufio.NewReader(startOnTerminal(t, cmd))
	if _, err := screen.ReadString('a'); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if shown := restOf(screen, cmd); !strings.Contains(shown[strings.LastIndexByte(shown, 'a')+1:], "\x1b[m") {
		t.Errorf("the output ends with %q", shown[max(len(shown)-20, 0):])
	}
	if status, _ := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGINT {
		t.Errorf("it ended with %v", cmd.ProcessState)
	}
	if left, err := os.ReadDir(temporary); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestMatchOnAnOpenPipeShowsAtOnce(t *testing.T) {
	cmd := command(t, "sgrep", "hit")
	input, _ := cmd.StdinPipe()
	output, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	_, _ = io.WriteString(input, "miss\nhit\nmi")
	line, err := bufio.NewReader(output).ReadString('\n')
	if line != "hit\n" {
		t.Errorf("got %q, %v", line, err)
	}
	input.Close()
	if err := cmd.Wait(); err != nil {
		t.Error(err)
	}
}

func TestProgressIsErasedBeforeAResult(t *testing.T) {
	cmd := command(t, "sgrep", "--color=never", "hit")
	input, _ := cmd.StdinPipe()
	screen := bufio.NewReader(startOnTerminal(t, cmd))
	_, _ = io.WriteString(input, strings.Repeat("miss ", 1023)+"miss\n")
	shown, _ := screen.ReadString('/')
	_, _ = io.WriteString(input, "hit\n")
	input.Close()
	shown += restOf(screen, cmd)
	if !strings.HasPrefix(shown, "\rsgrep: 5.0 KiB, ") || !strings.HasSuffix(shown, "\r\x1b[Khit\n") {
		t.Errorf("shown: %q", shown)
	}
}
