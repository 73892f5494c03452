//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// openFIFO returns the writing end of a new named pipe.
func openFIFO(t *testing.T, path string) *os.File {
	t.Helper()
	inputtest.Must(t, syscall.Mkfifo(path, 0o600))
	fifo, err := os.OpenFile(path, os.O_RDWR, 0)
	inputtest.Must(t, err)
	t.Cleanup(func() { fifo.Close() })
	return fifo
}

func TestFollowedPipesRunSideBySide(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first, second := openFIFO(t, dir+"/a"), openFIFO(t, dir+"/b")
	cmd, stdout, _ := start(t, "-h", "--follow", "hit", dir+"/a", dir+"/b")
	for i, pipe := range []*os.File{second, first, second} {
		fmt.Fprintln(pipe, "hit", i)
		expectLine(t, stdout, fmt.Sprint("hit ", i))
	}
	first.Close()
	second.Close()
	inputtest.Must(t, cmd.Wait())
}

func appendTo(t *testing.T, path, text string) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	inputtest.Must(t, err)
	defer file.Close()
	fmt.Fprint(file, text)
}

func TestLastGoesOnUnderFollow(t *testing.T) {
	t.Parallel()
	for _, flag := range []string{"-h", "-n"} {
		path := t.TempDir() + "/log"
		writeFile(t, path, strings.Repeat("hit old\n", 100_000)+"hit a\nmiss\nhit b\n")
		cmd, stdout, _ := start(t, flag, "--follow", "--last=2", "hit", path)
		next := func(number int, text string) {
			t.Helper()
			if flag == "-n" {
				text = fmt.Sprint(100_000+number, ":", text)
			}
			expectLine(t, stdout, text)
		}
		next(1, "hit a")
		next(3, "hit b")
		appendTo(t, path, "hit c\nhit d\nhit e\n")
		next(4, "hit c")
		next(5, "hit d")
		next(6, "hit e")
		inputtest.Must(t, cmd.Process.Signal(syscall.SIGTERM))
	}
}

func TestMergeUnderFollowDoesNotWaitForASilentInput(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	line := func(second int) string { return fmt.Sprintf("2026-03-01T14:00:%02dZ", second) }
	writeFile(t, dir+"/a", line(2)+"\n"+line(3)+"\n")
	writeFile(t, dir+"/b", line(1)+"\n"+line(4)+"\n")
	cmd, stdout, _ := start(t, "-h", "--follow", "--merge", "", dir+"/a", dir+"/b", sayAndWait(t))
	for second := 1; second <= 4; second++ {
		expectLine(t, stdout, line(second))
	}
	appendTo(t, dir+"/b", line(5)+"\n")
	expectLine(t, stdout, line(5))
	inputtest.Must(t, cmd.Process.Signal(syscall.SIGTERM))
}

func TestBarsAtATerminal(t *testing.T) {
	t.Parallel()
	const log = "2026-03-01T14:00:00Z 日本\n2026-03-01T14:00:01Z 日本\n2026-03-01T14:02:00Z \x1b[2J\n"
	// The terminal tells no size, so it has 80 columns, of which the last stays empty.
	for args, want := range map[string]string{
		"--histogram=1m Z": "2026-03-01 14:00  2  " + strings.Repeat("█", 58) + "\n2026-03-01 14:01  0\n2026-03-01 14:02  1  " + strings.Repeat("█", 29) + "\n",
		`--top -P \S+$`:    "日本     2  " + strings.Repeat("█", 67) + "\n" + `\x1b[2J  1  ` + strings.Repeat("█", 33) + "▌\n",
	} {
		cmd := command(t, "sgrep", strings.Fields(args)...)
		cmd.Stdin = strings.NewReader(log)
		cmd.Env = append(cmd.Env, "NO_COLOR=1", "TZ=UTC")
		if got := restOf(startOnTerminal(t, cmd), cmd); !strings.HasSuffix(got, want) {
			t.Errorf("%s shows\n%s\nwant\n%s", args, got, want)
		}
	}
}

func TestTotalsAreRedrawnOnLiveInput(t *testing.T) {
	t.Parallel()
	cmd := command(t, "sgrep", "--color=never", "--top", "hit")
	input, _ := cmd.StdinPipe()
	screen := bufio.NewReader(startOnTerminal(t, cmd))
	for _, want := range []string{"hit  1  ", "\x1b[1A\x1b[K\x1b[B\x1b[J\x1b[Ahit  2  "} {
		_, _ = io.WriteString(input, "hit\n")
		for shown := ""; !strings.Contains(shown, want); {
			var err error
			shown, err = screen.ReadString('\n')
			inputtest.Must(t, err)
		}
	}
	input.Close()
	restOf(screen, cmd)
}
