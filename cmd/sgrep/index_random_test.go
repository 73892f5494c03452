//go:build unix

package main

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

var indexHistories = flag.Int("index-histories", 2, "the number of random histories of an indexed directory")

// An indexedDir is a directory of logs, and an index of its own.
type indexedDir struct {
	t          *testing.T
	dir, index string
}

func newIndexedDir(t *testing.T, files map[string]string) *indexedDir {
	t.Helper()
	return &indexedDir{t: t, dir: writeTree(t, files), index: filepath.Join(t.TempDir(), "index")}
}

func (d *indexedDir) path(name string) string { return filepath.Join(d.dir, name) }

func (d *indexedDir) run(args ...string) outcome { return outcomeOf(d.command("sgrep", args...)) }

// command returns a program to run in the directory, in the time zone of the tests.
func (d *indexedDir) command(program string, args ...string) *exec.Cmd {
	cmd := command(d.t, program, args...)
	cmd.Dir = d.dir
	cmd.Env = append(cmd.Env, "SGREP_INDEX="+d.index)
	if zone, ok := os.LookupEnv("TZ"); ok {
		cmd.Env = append(cmd.Env, "TZ="+zone)
	}
	return cmd
}

// updateInSmallBlocks is --update-index with blocks that the command does not offer.
func (d *indexedDir) updateInSmallBlocks() {
	d.t.Helper()
	x := pipeline.Indexing{Config: pipeline.Config{Index: d.index}, Paths: []string{d.dir}, BlockSize: indexBlock}
	x.Report = func(m output.Message) { d.t.Error(m) }
	_, err := x.Update(d.t.Context())
	inputtest.Must(d.t, err)
}

func (d *indexedDir) append(name, text string) {
	d.t.Helper()
	file, err := os.OpenFile(d.path(name), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	inputtest.Must(d.t, err)
	defer file.Close()
	_, err = file.WriteString(text)
	inputtest.Must(d.t, err)
}

// overwrite changes some bytes in place.
func (d *indexedDir) overwrite(name, text string, offset int64) {
	d.t.Helper()
	file, err := os.OpenFile(d.path(name), os.O_WRONLY, 0)
	inputtest.Must(d.t, err)
	defer file.Close()
	_, err = file.WriteAt([]byte(text), offset)
	inputtest.Must(d.t, err)
}

var (
	ruledOutLine = regexp.MustCompile(`(?m)^(\d+) bytes ruled out by the index.*\n`)
	workLines    = regexp.MustCompile(`(?m)^[\d.]+ (seconds|bytes searched|lines searched).*\n`)
)

// compare runs a search with the index and without. It returns the bytes that any --stats say were ruled out.
func (d *indexedDir) compare(args ...string) (ruledOut int) {
	d.t.Helper()
	got, want := d.run(args...), d.run(append([]string{"--no-index"}, args...)...)
	if line := ruledOutLine.FindStringSubmatch(got.stderr); line != nil {
		fmt.Sscan(line[1], &ruledOut) //nolint:errcheck // it is digits
	}
	got.stderr = workLines.ReplaceAllString(ruledOutLine.ReplaceAllString(got.stderr, ""), "")
	want.stderr = workLines.ReplaceAllString(want.stderr, "")
	if got != want {
		d.t.Errorf("sgrep %q\n%s\nwant stderr %s\n got stderr %s", args, firstDifference(want, got), want.stderr, got.stderr)
	}
	return ruledOut
}

// A history is what happens to an indexed directory.
type history struct {
	*indexedDir
	*generator
	logs  map[string]*growingLog // nil for a file that cannot grow
	names int

	// edited has the files that have been changed in place since the last update. The index does not see that if they also grow.
	edited map[string]bool
}

func (h *history) newName(log *growingLog) string {
	h.names++
	if log != nil && log.style == "csv" {
		return fmt.Sprint(h.names, ".csv")
	}
	return fmt.Sprint(h.names, ".log")
}

func (h *history) create() {
	log := h.growingLog()
	name, text := h.newName(log), log.more([]int{2000, 400_000, 700_000, 700_000}[h.IntN(4)])
	h.logs[name] = log
	if h.one(3) {
		text = h.packed(text)
		h.logs[name] = nil
	}
	h.append(name, text)
}

func (h *history) change() {
	if len(h.logs) == 0 {
		h.create()
	}
	name := h.pick(slices.Sorted(maps.Keys(h.logs))...)
	log, path := h.logs[name], h.path(name)
	info, err := os.Stat(path)
	inputtest.Must(h.t, err)
	switch change := h.IntN(10); {
	case change < 4 && log != nil && !h.edited[name]:
		text := log.more(h.IntN(100_000) + 1)
		h.append(name, text[:len(text)-h.IntN(2)*h.IntN(len(text))])
	case change == 4 && info.Size() > 0:
		h.overwrite(name, " needle-7 "[:min(10, info.Size())], h.Int64N(max(info.Size()-10, 1)))
		h.edited[name] = true
		if h.one(2) {
			err = os.Chtimes(path, time.Time{}, info.ModTime())
		}
	case change == 5:
		err = os.Truncate(path, h.Int64N(info.Size()+1)*h.Int64N(2))
		h.edited[name] = true // its last bytes may be padding again
	case change == 6 && !h.edited[name]:
		delete(h.logs, name)
		name = h.newName(log)
		h.logs[name] = log
		err = os.Rename(path, h.path(name))
	case change == 7:
		h.logs[name] = h.growingLog()
		h.append("new", h.logs[name].more(int(info.Size())))
		err = os.Rename(h.path("new"), path)
	case change == 8:
		delete(h.logs, name)
		err = os.Remove(path)
		h.create()
	}
	inputtest.Must(h.t, err)
}

func TestAnIndexChangesNoAnswer(t *testing.T) {
	t.Parallel()
	ruledOut := 0
	for seed := range uint64(*indexHistories) {
		h := &history{indexedDir: newIndexedDir(t, nil), generator: &generator{Rand: rand.New(rand.NewPCG(seed, 26))}}
		h.logs = make(map[string]*growingLog)
		for range 3 {
			h.create()
		}
		for step := range 8 {
			if step%3 == 0 {
				h.updateInSmallBlocks()
				h.edited = make(map[string]bool)
			} else {
				h.change()
				h.change()
			}
			for range 2 {
				args := append([]string{"-r"}, h.indexedSearch()...)
				if !slices.Contains(args, "--json") && h.one(2) {
					args = append(args, "--stats")
				}
				ruledOut += h.compare(args...)
			}
			if t.Failed() {
				t.Fatalf("in history %d, at step %d, with %s", seed, step, h.describe())
			}
		}
	}
	if ruledOut < 1<<20 {
		t.Errorf("the index has ruled out only %d bytes", ruledOut)
	}
}

func (h *history) describe() string {
	var files []string
	for name, log := range h.logs {
		if log != nil {
			name += fmt.Sprintf(" (%s, %q)", log.style, log.oddity)
		}
		files = append(files, name)
	}
	return strings.Join(files, ", ")
}
