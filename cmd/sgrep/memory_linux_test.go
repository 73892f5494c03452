package main

import (
	"bufio"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/sgrep/sgrep/internal/budget"
)

var allMemoryPairs = flag.Bool("memory-pairs", false, "measure the memory of each pair of features on each log at a limit")

// Under the name peak, the test binary runs a command and adds its peak in KiB to stderr. Linux starts a
// child's peak at its parent's, so the process of the tests cannot measure that itself.
func init() {
	if os.Args[0] != "peak" {
		return
	}
	cmd := exec.Command(os.Args[1], os.Args[2:]...)
	cmd.Stdin = os.Stdin
	cmd.Stdout = os.Stdout
	cmd.Stderr = os.Stderr
	status := exitStatus(cmd.Run())
	fmt.Fprintf(os.Stderr, "\n%d", cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	os.Exit(status)
}

// A limitLog is a log whose lines are at the edge of a limit. Each has a time, a level and the field msg.
type limitLog struct {
	name  string
	lines int
	line  func(i int) string
}

func jsonLine(i int, message string) string {
	return fmt.Sprintf(`{"time":"2026-03-01T14:00:%02dZ","level":"error","msg":"%d%s"}`, i%60, i, message)
}

// filling returns a text that leaves a little room in so many bytes.
func filling(word string, size int) string { return strings.Repeat(word, (size-200)/len(word)) }

var (
	longLines = limitLog{"long lines", 3, func(i int) string { return jsonLine(i, filling(`a long line\n`, budget.FieldsLine)) }}

	longValues = limitLog{"long values", 30, func(i int) string { return jsonLine(i, filling("a", budget.CountedValue)) }}

	manyValues = limitLog{"many values", 400_000, func(i int) string { return jsonLine(i, "a") }}

	// Its long lines come when the reports have filled their shares.
	mixedLines = limitLog{"mixed lines", 300_000, func(i int) string {
		switch i % 100_000 {
		case 99_999:
			return longLines.line(i)
		case 99_990, 99_991, 99_992, 99_993, 99_994:
			return longValues.line(i)
		}
		return manyValues.line(i)
	}}

	wrappedLines = limitLog{"lines in Docker's JSON", 3, func(i int) string {
		inner := jsonLine(i, filling(`a long line\n`, budget.FieldsLine/14*13))
		return `{"log":` + strconv.Quote(inner+"\n") + `,"stream":"stdout","time":"2026-03-01T14:00:00Z"}`
	}}
)

// write makes the file log, and log.gz, in a new directory.
func (l limitLog) write(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	file, err := os.Create(filepath.Join(dir, "log"))
	if err != nil {
		t.Fatal(err)
	}
	var packed strings.Builder
	packer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid
	both := bufio.NewWriter(io.MultiWriter(file, packer))
	for i := range l.lines {
		fmt.Fprintln(both, l.line(i))
	}
	if err := errors.Join(both.Flush(), packer.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(dir, "log.gz"), packed.String())
	return dir
}

// memoryFeatures are flags, or operands in place of two plain files. Standard input is a pipe.
var memoryFeatures = []string{
	"--fields=msg", "--where=msg~a", "--where=msg<z", "--level=warn", "--since=2026-03-01T14:00:01Z", "--record",
	"--merge", "--top=100 --fields=msg", "--histogram", "--group-by=msg --calc=distinct(msg)", "--last=2", "--json", "--order=newest",
	"- log", "log.gz log.gz",
}

// peakOf searches on two threads, and returns the peak in bytes. A search has none if its flags conflict, or
// if it needs timestamps that lie too far into their lines.
func peakOf(t *testing.T, dir, features string) (peak int, refused bool) {
	t.Helper()
	args := strings.Fields(features)
	if !strings.Contains(features, " log") {
		args = append(args, "log", "log")
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	log, err := os.Open(filepath.Join(dir, "log"))
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	var stderr strings.Builder
	cmd := command(t, self, append([]string{"sgrep", "-j2", "-e", "error"}, args...)...)
	cmd.Args[0] = "peak"
	cmd.Dir = dir
	cmd.Stdin = bufio.NewReader(log)
	cmd.Stdout = io.Discard
	cmd.Stderr = &stderr
	status := exitStatus(cmd.Run())
	end := strings.LastIndexByte(stderr.String(), '\n')
	kibibytes, err := strconv.Atoi(stderr.String()[end+1:])
	if err != nil {
		t.Fatal(err)
	}
	switch message := stderr.String()[:end]; {
	case status == 0, strings.Contains(message, "a value was not counted"):
		return kibibytes << 10, false
	case !strings.Contains(message, "cannot go with") && !strings.Contains(message, "no timestamp in a known format"):
		t.Fatalf("%s: status %d, %s", features, status, message)
	}
	return 0, true
}

func skipUnderRaceDetector(t *testing.T) {
	t.Helper()
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector takes memory of its own")
	}
}

func TestMemoryAtTheLimits(t *testing.T) {
	skipUnderRaceDetector(t)
	check := func(log limitLog, searches ...string) {
		dir := log.write(t)
		for _, features := range searches {
			if peak, refused := peakOf(t, dir, features); refused || peak > budget.Total {
				t.Errorf("%s, %s: %d MiB, refused: %t", log.name, features, peak>>20, refused)
			}
		}
	}
	check(longLines, "--merge --fields=msg --where=msg~a", "--level=warn --where=msg!=b --last=2 - log.gz")
	check(longValues, "--top=100 --fields=msg", "--group-by=msg --calc=distinct(msg)")
}

func TestMemoryOfPairs(t *testing.T) {
	if !*allMemoryPairs {
		t.Skip("it takes minutes, and needs -memory-pairs")
	}
	skipUnderRaceDetector(t)
	for _, log := range []limitLog{longLines, longValues, manyValues, mixedLines, wrappedLines} {
		t.Run(log.name, func(t *testing.T) {
			t.Parallel()
			dir := log.write(t)
			for i, first := range memoryFeatures {
				for _, second := range memoryFeatures[i+1:] {
					switch peak, refused := peakOf(t, dir, first+" "+second); {
					case peak > budget.Total:
						t.Errorf("%3d MiB is too much: %s %s", peak>>20, first, second)
					case !refused:
						t.Logf("%3d MiB: %s %s", peak>>20, first, second)
					}
				}
			}
		})
	}
}
