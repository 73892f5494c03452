//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// A rotatedLog is a log of numbered lines that logrotate works on, and sgrep following it.
type rotatedLog struct {
	t       *testing.T
	dir     string
	file    *os.File
	written int
	process *os.Process
}

func (l *rotatedLog) path(name string) string { return filepath.Join(l.dir, name) }

func (l *rotatedLog) write(lines int) {
	for range lines {
		l.written++
		fmt.Fprintf(l.file, "line %06d\n", l.written)
	}
}

func (l *rotatedLog) reopen() {
	l.file.Close()
	var err error
	l.file, err = os.OpenFile(l.path("logs/app.log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	inputtest.Must(l.t, err)
}

// rotate gives each rotation a date of its own.
func (l *rotatedLog) rotate(directives string) {
	config := fmt.Sprintf("%s {\nrotate 9\ndateformat -%%Y%%m%%d-%06d\n%s\n}\n", l.path("logs/app.log"), l.written, strings.ReplaceAll(directives, ",", "\n"))
	writeFile(l.t, l.path("config"), config)
	if got := outcomeOf(command(l.t, "logrotate", "--force", "--state", l.path("state"), l.path("config"))); got.status != 0 {
		l.t.Fatalf("logrotate: %v", got)
	}
	if !strings.Contains(directives, "copytruncate") {
		l.reopen()
	}
}

// shown returns the lines that sgrep has printed, sorted.
func (l *rotatedLog) shown() []string {
	text, _ := os.ReadFile(l.path("out"))
	return slices.Sorted(strings.Lines(string(text)))
}

// await waits for each line from the given one on, and wants it once.
func (l *rotatedLog) await(first int) {
	l.t.Helper()
	deadline := time.Now().Add(30 * time.Second) // only so that a fault does not hang
	for len(l.shown()) <= l.written-first && time.Now().Before(deadline) {
		time.Sleep(2 * time.Millisecond)
	}
	shown := l.shown()
	for i, got := range shown {
		if want := fmt.Sprintf("line %06d\n", first+i); got != want {
			l.t.Fatalf("of lines %d to %d, %d have come, with %q in the place of %q", first, l.written, len(shown), got, want)
		}
	}
	if len(shown) <= l.written-first {
		l.t.Fatalf("of lines %d to %d, only the first %d have come", first, l.written, len(shown))
	}
}

// followRotations has sgrep watch some rotations as they happen, and sleep through others.
func followRotations(t *testing.T, directives string, args []string) {
	l := &rotatedLog{t: t, dir: t.TempDir()}
	for _, dir := range []string{"logs/old", "links"} {
		inputtest.Must(t, os.MkdirAll(l.path(dir), 0o700))
	}
	inputtest.Must(t, os.Symlink("../logs/app.log", l.path("links/app.log")))
	l.reopen()
	defer func() { l.file.Close() }()
	for range 2 { // so that older files are there
		l.write(3)
		l.rotate(directives)
	}

	out, err := os.Create(l.path("out"))
	inputtest.Must(t, err)
	defer out.Close()
	var messages strings.Builder
	cmd := command(t, "sgrep", append([]string{"--follow=new", "-h", "^line"}, args...)...)
	cmd.Dir = l.dir
	cmd.Stdout = out
	cmd.Stderr = &messages
	inputtest.Must(t, cmd.Start())
	l.process = cmd.Process
	inputtest.Eventually(t, "it has started", func() bool {
		l.write(1)
		time.Sleep(20 * time.Millisecond)
		return len(l.shown()) > 0
	})
	var first int
	_, err = fmt.Sscanf(l.shown()[0], "line %d", &first)
	inputtest.Must(t, err)

	for _, asleep := range []int{0, 0, 1, 3, 0} {
		if asleep > 0 {
			inputtest.Must(t, l.process.Signal(syscall.SIGSTOP))
		}
		for range max(asleep, 1) {
			l.write(150)
			l.rotate(directives)
		}
		l.write(2)
		inputtest.Must(t, l.process.Signal(syscall.SIGCONT))
		l.await(first)
	}
	time.Sleep(500 * time.Millisecond) // for a line that would come twice
	l.await(first)
	inputtest.Must(t, l.process.Signal(syscall.SIGTERM))
	_ = cmd.Wait() // it ends by the signal
	for message := range strings.Lines(messages.String()) {
		if !strings.Contains(message, "file truncated") {
			t.Errorf("it said %q", message)
		}
	}
}

func TestFollowShowsEachLineOnceUnderLogrotate(t *testing.T) {
	needs(t, "logrotate")
	var all sync.WaitGroup // they mostly wait, so more run at once than there are cores
	for _, directives := range []string{
		"create", "nocreate,compress", "create,compress,delaycompress", "create,dateext,compress", "create,olddir old,compress",
		"copytruncate", "copytruncate,compress", "copytruncate,dateext,compress,delaycompress", "copytruncate,olddir old",
		"copytruncate,extension .log", "create,compress,shred", "renamecopy,create",
	} {
		for _, args := range [][]string{{"logs/app.log"}, {"-r", "logs"}, {"-R", "links"}} {
			all.Go(func() {
				t.Run(directives+" "+strings.Join(args, " "), func(t *testing.T) { followRotations(t, directives, args) })
			})
		}
	}
	all.Wait()
}
