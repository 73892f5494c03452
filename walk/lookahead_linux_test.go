package walk

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// anyOrderFilter lets the walk read ahead.
type anyOrderFilter struct {
	fsys.AnyOrder
	KeepFunc
}

func isWanted(name string) bool { return !strings.HasSuffix(name, "3") }

func keepWanted(c Candidate) bool { return isWanted(c.Name) }

// makeBranches makes a tree of many small directories, with links that lead nowhere or back.
func makeBranches(t *testing.T, rng *rand.Rand, dir string, depth int) {
	t.Helper()
	must(t, os.Mkdir(dir, 0o700))
	for i := range 2 + rng.IntN(9) {
		switch path, kind := fmt.Sprintf("%s/%c%d", dir, 'a'+rng.IntN(26), i), rng.IntN(20); {
		case kind < 13 && depth > 0:
			makeBranches(t, rng, path, depth-1)
		case kind == 18:
			must(t, os.Symlink("nowhere", path))
		case kind == 19:
			must(t, os.Symlink(".", path))
		default:
			must(t, os.Link("file", path))
		}
	}
}

// listNaively returns the lines that listAll must give when it follows links and keeps what is wanted.
func listNaively(t *testing.T, root string) (lines []string) {
	t.Helper()
	must(t, fs.WalkDir(os.DirFS("."), root, func(path string, entry fs.DirEntry, err error) error {
		var problem error
		switch target, _ := os.Readlink(path); {
		case !isWanted(path) && entry.IsDir():
			return fs.SkipDir
		case !isWanted(path) || entry.IsDir():
			return err
		case target == ".":
			problem = ErrLoop
		case target != "":
			problem = syscall.ENOENT
		}
		lines = append(lines, fmt.Sprintln(len(lines), path, problem))
		return err
	}))
	return lines
}

var errEnough = errors.New("enough")

// listAll returns a line for each entry of a walk, up to a number of them.
func listAll(t *testing.T, root string, opts Options, most int) []string {
	t.Helper()
	var all strings.Builder
	opts.FollowLinks = true
	before := openFiles(t)
	err := Run(t.Context(), []string{root}, opts, &all, func(out *Output) Visit {
		return func(_ context.Context, entry *Entry) error {
			if entry.Index == int64(most) {
				return out.InTurn(func() error { return errEnough })
			}
			_, problem := entry.Info()
			_, err := fmt.Fprintln(out, entry.Index, entry.Path, problem)
			return err
		}
	})
	if err != nil && !errors.Is(err, errEnough) {
		t.Fatal(err)
	}
	if after := openFiles(t); after != before {
		t.Errorf("%d files are open, and were %d", after, before)
	}
	return slices.Collect(strings.Lines(all.String()))
}

func limitOpenFiles(t *testing.T, most uint64) {
	t.Helper()
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: min(most, limit.Cur), Max: limit.Max}))
	t.Cleanup(func() { must(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &limit)) })
}

func TestReadingAheadKeepsTheOrderOfFilesAndErrors(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", nil, 0o600))
	makeBranches(t, rand.New(rand.NewPCG(3, 3)), "top", 4)
	want := listNaively(t, "top")
	if len(want) < 300 {
		t.Fatalf("the tree has only %d files", len(want))
	}
	for _, descriptors := range []uint64{4096, 48, 24} {
		limitOpenFiles(t, descriptors)
		for _, threads := range []int{1, 2, 9} {
			for _, most := range []int{len(want), len(want) / 3} {
				got := listAll(t, "top", Options{Threads: threads, Filter: anyOrderFilter{KeepFunc: keepWanted}}, most)
				if !slices.Equal(got, want[:most]) {
					t.Errorf("%d descriptors, %d threads: %d lines differ from the first %d of fs.WalkDir", descriptors, threads, len(got), most)
				}
			}
		}
	}
}

func TestDirectoryThatIsTooLargeToReadAhead(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", nil, 0o600))
	rng := rand.New(rand.NewPCG(4, 4))
	makeBranches(t, rng, "top", 1)
	must(t, os.Mkdir("top/m", 0o700))
	const nameLength = 250
	for i := range maxSizeAhead/nameLength + 1 {
		path := fmt.Sprintf("top/m/%0*d", nameLength, i)
		if i%500 == 0 {
			makeBranches(t, rng, path, 0)
		} else {
			must(t, os.Link("file", path))
		}
	}
	want := listNaively(t, "top")
	for _, filter := range []Filter{KeepFunc(keepWanted), anyOrderFilter{KeepFunc: keepWanted}} {
		if got := listAll(t, "top", Options{Threads: 3, Filter: filter}, len(want)); !slices.Equal(got, want) {
			t.Errorf("%T: %d lines differ from the %d of fs.WalkDir", filter, len(got), len(want))
		}
	}
}

func TestOtherFiltersAreAskedInOrderAndMayKeepTheNames(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("file", nil, 0o600))
	makeBranches(t, rand.New(rand.NewPCG(5, 5)), "top", 2)
	var got, want []string
	must(t, fs.WalkDir(os.DirFS("."), "top", func(path string, entry fs.DirEntry, err error) error {
		want = append(want, entry.Name())
		if entry.IsDir() {
			want = append(want, "entering "+path)
		}
		return err
	}))
	opts := Options{Threads: 4, Entering: func(dir string) { got = append(got, "entering "+dir) }}
	opts.Filter = KeepFunc(func(c Candidate) bool {
		got = append(got, c.Name)
		return true
	})
	concatenate(t, []string{"top"}, opts, ignore)
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDirectoryThatIsReplacedWhileItIsClosedIsReported(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("top/a", 0o700))
	must(t, os.WriteFile("top/z", nil, 0o600))
	must(t, os.MkdirAll("elsewhere/1/2/3", 0o700))
	must(t, os.Symlink("../../elsewhere", "top/a/link")) // from which ".." does not lead back
	must(t, os.WriteFile("last", nil, 0o600))
	limitOpenFiles(t, reservedFiles+2*4) // so that two levels stay open
	opts := Options{FollowLinks: true, Entering: func(dir string) {
		if strings.HasSuffix(dir, "3") {
			must(t, os.Rename("top", "moved"))
			must(t, os.MkdirAll("top/a", 0o700))
		}
	}}
	if got, want := concatenate(t, []string{"top", "last"}, opts, ignore), "[top "+errMoved.Error()+"][last <nil>]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
