package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/sync/errgroup"
)

// TestMain puts this test binary on the PATH as sgrep. It is also the program
// when it is called through a link with one of GNU grep's names, or ripgrep's.
func TestMain(m *testing.M) {
	if strings.HasSuffix(os.Args[0], "grep") || strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "rg" {
		main()
	}
	testscript.Main(m, map[string]func(){"sgrep": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "../../testdata",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": cmdStatus, "unescape": cmdUnescape},
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

// cmdStatus is "status N program args…": exec, for an exact exit status.
func cmdStatus(ts *testscript.TestScript, _ bool, args []string) {
	if got := strconv.Itoa(exitStatus(ts.Exec(args[1], args[2:]...))); got != args[0] {
		ts.Fatalf("exit status %s, want %s", got, args[0])
	}
}

// cmdUnescape is "unescape file text": it writes text, read as a Go string, to file.
func cmdUnescape(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + args[1] + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o600))
}

// exitStatus returns -1 for a program that did not run, or did not exit.
func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// command returns a program to run in a known environment.
func command(t *testing.T, program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // only so that a fault does not hang
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "LC_ALL=C.UTF-8", "TERM=xterm", "GORACE=atexit_sleep_ms=0"}
	return cmd
}

// An outcome is all that a finished program leaves.
type outcome struct {
	stdout, stderr string
	status         int
}

func (o outcome) String() string {
	return fmt.Sprintf("status %d, stdout %q, stderr %q", o.status, o.stdout, o.stderr)
}

// sameAnswer leaves out the messages, whose wording is each program's own.
func (o outcome) sameAnswer(other outcome) bool {
	return o.stdout == other.stdout && o.status == other.status
}

func outcomeOf(cmd *exec.Cmd) outcome {
	var stdout, stderr bytes.Buffer
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	status := exitStatus(cmd.Run())
	return outcome{stdout.String(), stderr.String(), status}
}

// firstDifference shows both outcomes from a little before where their outputs part.
func firstDifference(want, got outcome) string {
	same := 0
	for same < min(len(want.stdout), len(got.stdout)) && want.stdout[same] == got.stdout[same] {
		same++
	}
	from := max(same-60, 0)
	show := func(o outcome) string {
		return fmt.Sprintf("status %d, %d bytes, from byte %d %.200q, stderr %.200q", o.status, len(o.stdout), from, o.stdout[from:], o.stderr)
	}
	return "want " + show(want) + "\n got " + show(got)
}

// inParallel checks the items on all cores, and returns when all are done.
func inParallel[T any](items []T, check func(T)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, item := range items {
		group.Go(func() error {
			check(item)
			return nil
		})
	}
	_ = group.Wait() // no check returns an error
}

func inCI() bool { return os.Getenv("CI") == "true" }

// skipOutsideCI fails in CI, where nobody would see that the test was skipped.
func skipOutsideCI(t *testing.T, format string, args ...any) {
	t.Helper()
	if inCI() {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}
