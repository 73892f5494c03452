package main

import (
	"bufio"
	"io"
	"strings"
	"syscall"
	"testing"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// The line does not fit in the pipe, so the output is still under way when the signals come.
func TestTwoSignalsAtOnceCutNoOutput(t *testing.T) {
	t.Parallel()
	line := strings.Repeat("hit ", 120_000) + "\n"
	cmd, stdout, _ := start(t, "hit", sayAndWait(t, line))
	_, err := stdout.Peek(1)
	inputtest.Must(t, err)
	inputtest.Must(t, cmd.Process.Signal(syscall.SIGTERM))
	inputtest.Must(t, cmd.Process.Signal(syscall.SIGINT)) // the system would merge two of a kind
	if got, err := io.ReadAll(stdout); err != nil || string(got) != line {
		t.Errorf("got %d of %d bytes, and %v", len(got), len(line), err)
	}
}

func TestTheLargestSoFarAreShownWithTheirValues(t *testing.T) {
	t.Parallel()
	padding := strings.Repeat("word ", 20)
	cmd := command(t, "sgrep", "--largest=took_ms", "", sayAndWait(t, padding+"took_ms=2500 "+padding+"\n"))
	screen := bufio.NewReader(startOnTerminal(t, cmd))
	shown, err := screen.ReadString('\n')
	inputtest.Must(t, cmd.Process.Signal(syscall.SIGTERM))
	restOf(screen, cmd)
	if err != nil || !strings.Contains(shown, "2.5 s  word") {
		t.Errorf("it showed %q, and %v", shown, err)
	}
}
