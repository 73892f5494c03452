package walk

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// makeTree fills dir with files that hold their own paths, some many times over.
func makeTree(t *testing.T, rng *rand.Rand, dir string, depth int) {
	t.Helper()
	must(t, os.MkdirAll(dir, 0o700))
	for i := range rng.IntN(30) {
		path := fmt.Sprintf("%s/%c%c%d", dir, "aZ_"[rng.IntN(3)], "-.b"[rng.IntN(3)], i)
		if depth > 0 && rng.IntN(4) == 0 {
			makeTree(t, rng, path, depth-1)
		} else {
			must(t, os.WriteFile(path, bytes.Repeat([]byte(path), 1<<rng.IntN(11)), 0o600))
		}
	}
}

// concatenate returns what a walk writes when each visit names its entry, in turn,
// and copies it.
func concatenate(t *testing.T, roots []string, opts Options, before func(*Entry)) string {
	t.Helper()
	var all bytes.Buffer
	must(t, Run(t.Context(), roots, opts, &all, func(out *Output) Visit {
		return func(_ context.Context, entry *Entry) error {
			before(entry)
			file, err := entry.Open()
			header := fmt.Sprintf("[%s %v]", entry.Path, err)
			if err := out.InTurn(func() error { _, err := all.WriteString(header); return err }); err != nil || file == nil {
				return err
			}
			defer file.Close()
			_, err = io.Copy(out, file)
			return err
		}
	}))
	return all.String()
}

func ignore(*Entry) {}

func TestOutputIsInWalkOrderForAnyThreadCount(t *testing.T) {
	t.Chdir(t.TempDir())
	makeTree(t, rand.New(rand.NewPCG(1, 1)), "b", 3)
	makeTree(t, rand.New(rand.NewPCG(2, 2)), "a", 1)
	var want strings.Builder
	for _, root := range []string{"b", "a"} {
		must(t, fs.WalkDir(os.DirFS("."), root, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				content, err := os.ReadFile(path)
				fmt.Fprintf(&want, "[%s %v]%s", path, err, content)
			}
			return err
		}))
	}
	for _, threads := range []int{1, 2, 7, 40} {
		if got := concatenate(t, []string{"b", "a//"}, Options{Threads: threads}, ignore); got != want.String() || len(got) < 1<<20 {
			t.Errorf("%d threads: %d bytes differ from the %d of fs.WalkDir", threads, len(got), want.Len())
		}
	}
}

// stalledWriter takes nothing until resume is closed.
type stalledWriter struct {
	resume  chan struct{}
	written int
}

func (w *stalledWriter) Write(p []byte) (int, error) {
	<-w.resume
	w.written += len(p)
	return len(p), nil
}

func TestStalledReaderStopsTheWorkersAfterAFixedAmount(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const visits, writes, size = 100, 100, 10_000
		var accepted atomic.Int64
		w := &stalledWriter{resume: make(chan struct{})}
		done := make(chan error)
		go func() {
			opts := Options{Threads: 4, Opaque: func(string) bool { return true }}
			done <- Run(t.Context(), make([]string, visits), opts, w, func(out *Output) Visit {
				data := make([]byte, size)
				return func(context.Context, *Entry) (err error) {
					for i := 0; i < writes && err == nil; i++ {
						_, err = out.Write(data)
						accepted.Add(size)
					}
					return err
				}
			})
		}()
		synctest.Wait()
		if got := accepted.Load(); got > maxPages*pageSize || got < maxPages*pageSize/2 {
			t.Errorf("%d bytes were held back, with room for %d", got, maxPages*pageSize)
		}
		close(w.resume)
		must(t, <-done)
		if w.written != visits*writes*size {
			t.Errorf("%d bytes came out", w.written)
		}
	})
}

func TestErrorInTurnEndsTheWalkAtThatPoint(t *testing.T) {
	enough := errors.New("enough")
	roots := strings.Split(strings.Repeat("abcdefghij", 2000), "")
	roots[5000] = "!"
	var all bytes.Buffer
	err := Run(t.Context(), roots, Options{Threads: 4, Opaque: func(string) bool { return true }}, &all, func(out *Output) Visit {
		return func(_ context.Context, entry *Entry) error {
			if entry.Path == "!" {
				return out.InTurn(func() error { return enough })
			}
			_, err := io.WriteString(out, entry.Path)
			return err
		}
	})
	if !errors.Is(err, enough) || all.String() != strings.Join(roots[:5000], "") {
		t.Errorf("error %v after %d bytes", err, all.Len())
	}
}

func TestRootsOfOneNameAreToldApartByTheirIndex(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("dir", 0o700))
	must(t, os.WriteFile("dir/file", nil, 0o600))
	opts := Options{
		OpaqueAt:  func(index int) bool { return index%2 == 1 },
		MoreRoots: func(context.Context) iter.Seq[string] { return slices.Values([]string{"dir", "dir"}) },
	}
	var got strings.Builder
	must(t, Run(t.Context(), []string{"dir", "dir"}, opts, &got, func(out *Output) Visit {
		return func(_ context.Context, entry *Entry) error {
			_, err := fmt.Fprintf(out, "%d %s, ", entry.RootIndex, entry.Path)
			return err
		}
	}))
	if want := "0 dir/file, 1 dir, 2 dir/file, 3 dir, "; got.String() != want {
		t.Errorf("%q, want %q", &got, want)
	}
}

func TestVanishedFileIsReportedAndTheRestVisited(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a", "b", "c"} {
		must(t, os.WriteFile(name, []byte(name), 0o600))
	}
	got := concatenate(t, []string{"."}, Options{Threads: 1}, func(*Entry) { os.Remove("b") })
	if !strings.HasPrefix(got, "[./a <nil>]a[./b ") || strings.Contains(got, "./b <nil>") || !strings.HasSuffix(got, "][./c <nil>]c") {
		t.Errorf("got %q", got)
	}
}
