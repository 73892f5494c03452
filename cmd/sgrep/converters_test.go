//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// inDirWithScript returns sgrep in a directory that has some files, and a shell script named convert.
func inDirWithScript(t *testing.T, script string, files []string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := command(t, "sgrep", append([]string{"--pre=./convert"}, args...)...)
	cmd.Dir = t.TempDir()
	for _, name := range files {
		writeFile(t, filepath.Join(cmd.Dir, name), "hit in "+name+"\n")
	}
	// Another process writes it: a child that inherits it open for writing would make it busy.
	writer := command(t, "sh", "-c", `printf '#!/bin/sh\n%s\n' "$1" > convert; chmod +x convert`, "sh", script)
	writer.Dir = cmd.Dir
	if got := outcomeOf(writer); got.status != 0 {
		t.Fatal(got)
	}
	return cmd
}

func TestConverterGetsThePathAsItsOneArgument(t *testing.T) {
	t.Parallel()
	files := []string{"-x.doc", "a b;c.doc", "plain.txt"}
	got := outcomeOf(inDirWithScript(t, `echo "hit $# $1"`, files, append([]string{"--pre-glob=*.doc", "hit", "--"}, files...)...))
	if want := (outcome{stdout: "-x.doc:hit 1 ./-x.doc\na b;c.doc:hit 1 a b;c.doc\nplain.txt:hit in plain.txt\n"}); got != want {
		t.Errorf("%v, want %v", got, want)
	}
}

func TestConverterThatFailsIsQuoted(t *testing.T) {
	t.Parallel()
	got := outcomeOf(inDirWithScript(t, `cat; [ "$1" = b ] || { printf 'bad\033 page\n' >&2; exit 3; }`, []string{"a", "b"}, "hit", "a", "b"))
	want := outcome{"a:hit in a\nb:hit in b\n", `sgrep: a: the converter ./convert failed: exit status 3: "bad\x1b page"` + "\n", 2}
	if got != want {
		t.Errorf("%v, want %v", got, want)
	}
	if got := outcomeOf(command(t, "sgrep", "--pre=cat -v", "hit")); got.status != 2 || !strings.Contains(got.stderr, "without a shell") {
		t.Errorf("a command with an argument: %v", got)
	}
}

// The converter of a cannot end before that of b has started.
func TestConvertersRunSideBySide(t *testing.T) {
	t.Parallel()
	cmd := inDirWithScript(t, `if [ "$1" = a ]; then cat fifo; else cat > fifo; fi`, []string{"a", "b"}, "-j2", "hit", "a", "b")
	if err := syscall.Mkfifo(filepath.Join(cmd.Dir, "fifo"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := outcomeOf(cmd); got != (outcome{stdout: "a:hit in b\n"}) {
		t.Error(got)
	}
}

// Each converter and its child inherit a pipe, which is at its end only when all of them have ended.
func TestConvertersAreEndedWhenTheyAreNotNeeded(t *testing.T) {
	t.Parallel()
	for _, flag := range []string{"-q", "-l", "-m1", "-n"} {
		cmd := inDirWithScript(t, `sleep 100 & echo hit; wait`, []string{"a", "b"}, "-j2", flag, "hit", "a", "b")
		alive, inherited, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		cmd.ExtraFiles = []*os.File{inherited}
		var got outcome
		if flag == "-n" {
			got = outcomeWithClosedPipe(t, cmd)
		} else {
			got = outcomeOf(cmd)
		}
		inherited.Close()
		_ = alive.SetReadDeadline(time.Now().Add(time.Minute)) // only so that a fault does not hang
		_, err = io.ReadAll(alive)
		alive.Close()
		if got.status != 0 || got.stderr != "" || err != nil {
			t.Errorf("%s: %v, %v", flag, got, err)
		}
	}
}

// outcomeWithClosedPipe has the status 0 for a program that SIGPIPE has ended.
func outcomeWithClosedPipe(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	defer writer.Close()
	var stderr strings.Builder
	cmd.Stdout = writer
	cmd.Stderr = &stderr
	if err := cmd.Run(); err == nil || err.Error() != "signal: broken pipe" {
		t.Errorf("it ended with %v", err)
	}
	return outcome{stderr: stderr.String()}
}

func TestListIsSearchedWhileItArrives(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "a")
	writeFile(t, file, "hit\n")
	for _, flag := range []string{"-h", "-q"} {
		cmd := command(t, "sgrep", "--files-from=-", flag, "hit")
		list, _ := cmd.StdinPipe()
		out, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		fmt.Fprintln(list, file)
		if flag == "-h" {
			if line, err := bufio.NewReader(out).ReadString('\n'); line != "hit\n" {
				t.Errorf("%q, %v", line, err)
			}
			list.Close()
		}
		if err := cmd.Wait(); err != nil {
			t.Errorf("%s: %v", flag, err)
		}
	}
}
