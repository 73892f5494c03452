//go:build unix

package follow

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// follow follows the given names, or with none, all in the working directory.
func follow(t *testing.T, onlyNew bool, given ...string) *inputtest.Journal {
	t.Helper()
	return followSlowly(t, new(sync.RWMutex), onlyNew, given...)
}

// A pausedReader gives what it has read only while its lock is free.
type pausedReader struct {
	io.ReadCloser
	pause *sync.RWMutex
}

func (r pausedReader) Read(p []byte) (int, error) {
	n, err := r.ReadCloser.Read(p)
	r.pause.RLock()
	defer r.pause.RUnlock()
	return n, err
}

// followSlowly is follow with searches that stand still while pause is locked.
func followSlowly(t *testing.T, pause *sync.RWMutex, onlyNew bool, given ...string) *inputtest.Journal {
	t.Helper()
	j := new(inputtest.Journal)
	lists := make(chan struct{}, 1)
	f := &Follower{
		OnlyNew:    onlyNew,
		Decoding:   decode.Options{Decompress: true, Marks: true, SplitAtCR: true},
		Terminator: '\n',
		Reporter:   j,
		Handle: func(in input.Input, _ Name) bool {
			in.ReadCloser = pausedReader{in.ReadCloser, pause}
			j.Copy(in)
			return false
		},
		List: func(watch func(string)) (names []Name) {
			defer signal(lists)
			paths := given
			if len(given) == 0 {
				watch(".")
				paths, _ = filepath.Glob("*")
			}
			for _, path := range paths {
				names = append(names, Name{path, len(given) > 0})
			}
			return names
		},
	}
	done := make(chan struct{})
	go func() {
		f.Run(t.Context())
		close(done)
	}()
	t.Cleanup(func() { <-done })
	<-lists
	inputtest.Eventually(t, "the names have been checked once", func() bool {
		f.mu.Lock()
		defer f.mu.Unlock()
		return len(f.tails)+len(f.missing) > 0
	})
	return j
}

func create(t *testing.T, path, text string) *os.File {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	inputtest.Must(t, err)
	t.Cleanup(func() { file.Close() })
	fmt.Fprint(file, text)
	return file
}

func inScratchDir(t *testing.T) {
	t.Helper()
	inputtest.LeaveNothing(t)
	t.Chdir(t.TempDir())
}

func TestHundredRotationsLoseAndDoubleNoLine(t *testing.T) {
	for name, rotate := range map[string]func(n int) error{
		"new names": func(n int) error { return os.Rename("log", fmt.Sprint("log.", n)) },
		"shifted names": func(n int) error {
			for ; n > 0; n-- {
				inputtest.Must(t, os.Rename(fmt.Sprint("log.", n), fmt.Sprint("log.", n+1)))
			}
			return os.Rename("log", "log.1")
		},
	} {
		t.Run(name, func(t *testing.T) {
			inScratchDir(t)
			var want strings.Builder
			write := func(file *os.File, lines int) {
				for range lines {
					line := fmt.Sprintln("line", want.Len())
					want.WriteString(line)
					fmt.Fprint(file, line[:3]) // half-written
					fmt.Fprint(file, line[3:])
				}
			}
			file := create(t, "log", "")
			j := follow(t, false, "log")
			for n := range 100 {
				write(file, 1)
				j.Await(t, "log", want.String()) // so this file has been seen
				write(file, 20)
				inputtest.Must(t, rotate(n))
				next := create(t, "log", "")
				write(file, 5) // the writer has not been told yet
				file = next
			}
			write(file, 1)
			j.Await(t, "log", want.String())
		})
	}
}

func TestFilesThatBoreTheNameUnseenAreStillRead(t *testing.T) {
	inScratchDir(t)
	create(t, "log", "0\n")
	j := follow(t, false, "log")
	for n := 1; n <= 50; n++ { // as fast as it goes
		inputtest.Must(t, os.Rename("log", fmt.Sprint("log.", n)))
		create(t, "log", fmt.Sprintln(n))
	}
	inputtest.Eventually(t, "each line has come once", func() bool {
		lines := make(map[string]bool)
		for line := range strings.Lines(j.Text("log")) {
			lines[line] = true
		}
		return len(lines) == 51 && strings.Count(j.Text("log"), "\n") == 51
	})
}

func TestTruncationIsNoticedEvenIfTheFileHasGrownAgain(t *testing.T) {
	inScratchDir(t)
	create(t, "log", "old and cut")
	j := follow(t, false, "log")
	j.Await(t, "log", "old and cut")
	inputtest.Must(t, os.WriteFile("log", []byte("new, and longer than before\n"), 0o600))
	j.Await(t, "log", "old and cut\nnew, and longer than before\n")
	if !strings.Contains(j.Reported(), "log: file truncated") {
		t.Errorf("reported %q", j.Reported())
	}
}

func TestOnlyNewKeepsAHalfWrittenLineAndAllOfALateFile(t *testing.T) {
	inScratchDir(t)
	file := create(t, "log", "old\nhalf")
	j := follow(t, true, "log", "later/log")
	fmt.Fprint(file, " and whole\n")
	j.Await(t, "log", "half and whole\n")
	inputtest.Must(t, os.Mkdir("later", 0o700)) // which could not be watched, so polling finds it
	create(t, "later/log", "first\n")
	j.Await(t, "later/log", "first\n")
}

func TestLineThatIsNeverFinishedDoesNotJoinTheNextFile(t *testing.T) {
	inScratchDir(t)
	create(t, "log", "cut")
	j := follow(t, false, "log")
	inputtest.Must(t, os.Rename("log", "old"))
	create(t, "log", "new\n")
	j.Await(t, "log", "cut\nnew\n")
}

func TestTreeGainsNewFilesAndReadsNoRenamedOneTwice(t *testing.T) {
	inScratchDir(t)
	old := create(t, "log", "1\n")
	j := follow(t, false)
	inputtest.Must(t, os.Rename("log", "log.1"))
	fmt.Fprint(old, "2\n")
	create(t, "log", "3\n")
	create(t, "other", "new\n")
	j.Await(t, "log", "1\n2\n3\n")
	j.Await(t, "other", "new\n")
	if testing.Short() {
		return
	}
	time.Sleep(rotatedFileTimeout + slowPoll) // now it goes on under its new name
	create(t, "nudge", "look again\n")
	j.Await(t, "nudge", "look again\n")
	fmt.Fprint(old, "late\n")
	j.Await(t, "log.1", "late\n")
}

func TestRenamedFileIsFollowedUntilAnotherTakesItsName(t *testing.T) {
	if testing.Short() {
		t.Skip("outwaits the time for which a rotated file is kept")
	}
	inScratchDir(t)
	file := create(t, "log", "1\n")
	j := follow(t, false, "log")
	inputtest.Must(t, os.Rename("log", "away"))
	time.Sleep(rotatedFileTimeout + 2*slowPoll)
	fmt.Fprint(file, "2\n")
	inputtest.Must(t, os.Rename("away", "log"))
	fmt.Fprint(file, "3\n")
	j.Await(t, "log", "1\n2\n3\n")
}

func TestEachFileOfANameHasItsOwnEncoding(t *testing.T) {
	inScratchDir(t)
	file := create(t, "log", "\xff\xfeo\x00\n\x00h\x00")
	j := follow(t, true, "log")
	for _, c := range []byte("\x0a\x01\n\x00") { // U+010A has the byte of a newline
		fmt.Fprint(file, string([]byte{c}))
		time.Sleep(5 * time.Millisecond)
	}
	want := "hĊ\n"
	for _, text := range []string{"\xfe\xff\x00b\x00\n", "\xef\xbb\xbfb\n", "b\r"} {
		j.Await(t, "log", want)
		inputtest.Must(t, os.Remove("log"))
		create(t, "log", text)
		want += "b\n"
	}
	j.Await(t, "log", want)
}

func TestLogThatStartsAsAnotherDoesIsNoCopy(t *testing.T) {
	inScratchDir(t)
	create(t, "app.log", "started\n")
	j := follow(t, false)
	create(t, "other.log", "started\n")
	j.Await(t, "other.log", "started\n")
	fmt.Fprint(create(t, "app-2.log", "started\n"), "and more\n")
	j.Await(t, "app-2.log", "started\nand more\n")
}

func TestLineThatATruncationCutsGoesOnInTheCopy(t *testing.T) {
	inScratchDir(t)
	file := create(t, "log", "one\ntw")
	j := follow(t, false, "log")
	j.Await(t, "log", "one\ntw")
	create(t, "log.1", "one\ntwo\n")
	inputtest.Must(t, file.Truncate(0))
	fmt.Fprint(file, "three\n")
	j.Await(t, "log", "one\ntwo\nthree\n")
}

func TestFileThatOnlyLooksRotatedIsNotReadUnasked(t *testing.T) {
	inScratchDir(t)
	create(t, "log", "1\n")
	other := create(t, "log.8080", "another program's\n")
	j := follow(t, false, "log")
	fmt.Fprint(other, "and more\n")
	inputtest.Must(t, os.Rename("log", "log.1"))
	create(t, "log", "2\n")
	j.Await(t, "log", "1\n2\n")
}

func TestEmptyLogAdoptsNoNeighbour(t *testing.T) {
	inScratchDir(t)
	file := create(t, "log", "")
	j := follow(t, false, "log")
	fmt.Fprint(file, "1\n")
	create(t, "log.4242", "another program's\n")
	time.Sleep(quickPoll)
	fmt.Fprint(file, "2\n")
	j.Await(t, "log", "1\n2\n")
}

func TestRotatedNames(t *testing.T) {
	for name, want := range map[string]origin{
		"app.log.1": {"app.log", true}, "app.log.12.gz": {"app.log", true}, "syslog-20260301.zst": {"syslog", true},
		"0.log.20260301-140005": {"0.log", true}, "app.log.2026-03-01T14:00:05Z": {"app.log", true},
		"app.1.log": {"app.log", true}, "app.log.1.old": {"app.log", true}, "app.log1772366405": {"app.log", true}, "node-3": {"node", false},
		"app-2026-03-01-2.log.gz": {"app.log", false}, "app.log2026-03-01": {"app.log", true},
	} {
		if got := originsOf(name); !slices.Contains(got, want) {
			t.Errorf("%s comes from %v, and not from %v", name, got, want)
		}
	}
	for _, name := range []string{"app.log", "app1.log", "app.log.gz", "app.log.old", ".1", "2026"} {
		if got := originsOf(name); got != nil {
			t.Errorf("%s comes from %v", name, got)
		}
	}
}
