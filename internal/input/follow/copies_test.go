//go:build unix

package follow

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

func numberedLines(count int) string {
	var text strings.Builder
	for n := range count {
		fmt.Fprintln(&text, "line", n)
	}
	return text.String()
}

func createCompressed(t *testing.T, path, text string) {
	t.Helper()
	w := gzip.NewWriter(create(t, path, ""))
	_, err := io.WriteString(w, text)
	inputtest.Must(t, err)
	inputtest.Must(t, w.Close())
}

// overwrite does what shred has done when it is so many bytes into a file.
func overwrite(t *testing.T, path string, size int) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	inputtest.Must(t, err)
	defer file.Close()
	_, err = file.WriteString(strings.Repeat("\xaa", size))
	inputtest.Must(t, err)
}

func TestCopyOfALogThatIsBeingOverwrittenIsNotReadAgain(t *testing.T) {
	text := numberedLines(20000)
	for _, overwritten := range []int{0, 1, 4096, len(text)} {
		t.Run(fmt.Sprint(overwritten, " bytes"), func(t *testing.T) {
			inScratchDir(t)
			create(t, "log", text)
			j := follow(t, false)
			j.Await(t, "log", text)
			inputtest.Must(t, os.Rename("log", "log.1"))
			overwrite(t, "log.1", overwritten)
			createCompressed(t, "log.1.gz", text)
			create(t, "log", "new\n")
			create(t, "nudge", "the names before this one have been checked\n")
			j.Await(t, "nudge", "the names before this one have been checked\n")
			time.Sleep(quickPoll) // for text that would come twice
			j.Await(t, "log", text+"new\n")
			j.Await(t, "log.1.gz", "")
		})
	}
}

func TestLinesThatAreOverwrittenUnreadComeFromTheCopy(t *testing.T) {
	inScratchDir(t)
	text := numberedLines(20000)
	file := create(t, "log", text[:5000])
	var pause sync.RWMutex
	j := followSlowly(t, &pause, false)
	j.Await(t, "log", text[:5000])
	pause.Lock()
	fmt.Fprint(file, text[5000:])
	inputtest.Must(t, os.Rename("log", "log.1"))
	createCompressed(t, "log.1.gz", text)
	create(t, "log", "")
	time.Sleep(quickPoll) // so that the copy is seen while the log is whole
	overwrite(t, "log.1", len(text))
	inputtest.Must(t, os.Remove("log.1"))
	time.Sleep(quickPoll)
	pause.Unlock()
	inputtest.Eventually(t, "the last line has come", func() bool { return strings.HasSuffix(j.Text("log"), "line 19999\n") })
	j.Await(t, "log", text)
	j.Await(t, "log.1.gz", "")
}

func TestCompressedFileWithNewTextIsReadThoughItLooksRotated(t *testing.T) {
	inScratchDir(t)
	create(t, "log", "1\n")
	j := follow(t, false)
	elsewhere := filepath.Join(t.TempDir(), "restored")
	createCompressed(t, elsewhere, "from a backup\n")
	want, err := os.ReadFile(elsewhere)
	inputtest.Must(t, err)
	time.Sleep(quickPoll) // so that a look beside the log is due
	inputtest.Must(t, os.Rename(elsewhere, "log.5.gz"))
	j.Await(t, "log.5.gz", string(want))
}

func TestLogThatCameAndWentWhileItsNameSeemedMissingIsRead(t *testing.T) {
	inScratchDir(t)
	create(t, "log", "1\n")
	j := follow(t, false, "log")
	inputtest.Must(t, os.Remove("log"))
	time.Sleep(quickPoll) // so that it is seen to be missing
	createCompressed(t, "log.1.gz", "2\n")
	j.Await(t, "log", "1\n2\n")
}

func TestFileThatWasClosedGoesOnWhereItWasWhenItComesBack(t *testing.T) {
	if testing.Short() {
		t.Skip("outwaits the time for which a rotated file is kept")
	}
	inScratchDir(t)
	old := create(t, "log", "1\n")
	j := follow(t, false)
	j.Await(t, "log", "1\n")
	elsewhere := filepath.Join(t.TempDir(), "away")
	inputtest.Must(t, os.Rename("log", elsewhere))
	create(t, "log", "")
	time.Sleep(rotatedFileTimeout + 2*slowPoll)
	inputtest.Must(t, os.Rename(elsewhere, "back"))
	create(t, "nudge", "the names before this one have been checked\n")
	j.Await(t, "nudge", "the names before this one have been checked\n")
	fmt.Fprint(old, "2\n")
	j.Await(t, "back", "2\n")
}
