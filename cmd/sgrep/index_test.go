//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/text/encoding/unicode"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// numberedLog has the lines from one number up to another, of a kibibyte each and a minute apart.
func numberedLog(from, to int) string {
	var log strings.Builder
	for i := from; i < to; i++ {
		line := fmt.Sprintf(`{"time":"%s","id":"request-%06d","msg":"`, indexEpoch.Add(time.Duration(i)*time.Minute).Format(time.RFC3339), i)
		log.WriteString(line + strings.Repeat(".", 1021-len(line)) + "\"}\n")
	}
	return log.String()
}

// succeeds runs a command that must not fail or warn, and whose output has some text.
func (d *indexedDir) succeeds(want string, args ...string) {
	d.t.Helper()
	if got := d.run(args...); got.status != 0 || got.stderr != "" || !strings.Contains(got.stdout, want) {
		d.t.Fatalf("sgrep %q: %v; want %q", args, got, want)
	}
}

// rulesOut checks that a search has the same answer as without the index, and that this rules out at least so many kibibytes.
func (d *indexedDir) rulesOut(least int, args ...string) {
	d.t.Helper()
	if n := d.compare(append(args, "--stats")...); n < least<<10 || least == 0 && n > 0 {
		d.t.Errorf("sgrep %q: %d KiB are ruled out, want %d", args, n>>10, least)
	}
}

func TestWhatAnIndexRulesOut(t *testing.T) {
	t.Parallel()
	log := numberedLog(0, 1000)
	d := newIndexedDir(t, map[string]string{"app.log": log, "app.log.gz": gzipped(t, log), "sub/small": "some hay\n"})
	d.append("wide.log", encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), log))
	d.updateInSmallBlocks()
	for _, search := range []string{
		"-n request-000700", "-iw REQUEST-000700", "-C2 -e request-000700 -e request-000900", "-E request-00070[12]", "-c msg --and=request-000700",
		"--where=id=request-000700 -e.", "--record request-000700", "-c --since=2025-12-30T12:00Z --until=2025-12-30T12:10Z -e.",
	} {
		for _, file := range []string{"app.log", "app.log.gz"} {
			d.rulesOut(450, append(strings.Fields(search), file)...)
		}
	}
	d.rulesOut(700, "--where=id=no-such-request", "-e.", "app.log")
	d.rulesOut(700, "--since=2026-03-01", "-e.", "wide.log")
	d.rulesOut(0, "-n", "request-000001", "wide.log")
	d.rulesOut(3000, "-rc", "absent text")
	d.rulesOut(3000, "-rL", "--multiline", `absent text\n`)
	d.rulesOut(0, "-rvc", "request-000700")
	d.rulesOut(0, "-rc", "--pre=cat", "absent text")
	d.rulesOut(0, "-c", "--since=2026-01-01", "--time-zone=Asia/Tokyo", "-e.", "app.log")

	d.succeeds("rules out 4 of 4 files", "--explain", "-r", "absent text", ".")
	d.succeeds("blocks", "--explain", "request-000700", "app.log")
	d.succeeds("no string of five bytes", "--explain", "-v", "absent text", "app.log")
	d.append("sub/small", "a needle\n")
	d.succeeds("it has changed", "--explain", "needle", "sub/small")

	link := filepath.Join(t.TempDir(), "grep")
	self, err := exec.LookPath("sgrep")
	inputtest.Must(t, err)
	inputtest.Must(t, os.Symlink(self, link))
	if got := outcomeOf(d.command(link, "--stats", "absent text", "app.log")); got.status != 1 || strings.Contains(got.stderr, "index") {
		t.Errorf("a link named grep: %v", got)
	}
}

func TestALongListIsLookedUpOnlyIfThatPays(t *testing.T) {
	t.Parallel()
	var absent, everywhere strings.Builder
	for i := range 600 {
		fmt.Fprintf(&absent, "zq%dxjv\n", 1000+i)
		fmt.Fprintf(&everywhere, "t-%06d\n", 2*i)
	}
	d := newIndexedDir(t, map[string]string{
		"large": numberedLog(0, 1200), "small": numberedLog(0, 8),
		"rare": absent.String() + "request-000700\n", "everywhere": everywhere.String(),
	})
	d.updateInSmallBlocks()
	d.rulesOut(500, "-nFf", "rare", "large")
	d.rulesOut(0, "-cFf", "everywhere", "large")
	d.succeeds("so many patterns", "--explain", "-Ff", "everywhere", "large")
	d.succeeds("so many patterns", "--explain", "-Ff", "rare", "small")
	d.rulesOut(8, "-cFf", "everywhere", "--and=absent text", "small")
}

func TestAnArchiveIsRuledOutWhole(t *testing.T) {
	t.Parallel()
	members := []string{"a.log", numberedLog(0, 4), "b.gz", gzipped(t, "a needle\n")}
	d := newIndexedDir(t, map[string]string{"logs.tar.gz": pack(t, "tar", members...), "logs.zip": pack(t, "zip", members...)})
	d.succeeds("2 read", "--update-index")
	d.rulesOut(0, "-r", "--archives", "needle")
	d.succeeds("2 read", "--update-index", "--archives")
	if got := d.run("-r", "--archives", "--stats", "absent text"); got.status != 1 || !strings.Contains(got.stderr, "2 whole files") {
		t.Errorf("a search for what no member has: %v", got)
	}
	d.rulesOut(0, "-r", "--archives", "needle")
	d.rulesOut(0, "-rc", "--archives", "absent text")
	d.rulesOut(0, "-r", "a.log")

	// A file that grows by a zip archive becomes one.
	d.append("stub", numberedLog(0, 400))
	d.updateInSmallBlocks()
	d.append("stub", pack(t, "zip", members...))
	d.rulesOut(0, "--archives", "needle", "stub")
	d.updateInSmallBlocks()
	d.succeeds("a needle", "--archives", "needle", "stub")
}

func TestAnUpdateReadsOnlyWhatIsNew(t *testing.T) {
	t.Parallel()
	d := newIndexedDir(t, map[string]string{"logs/app.log": numberedLog(0, 3072), "logs/old": "old text\n", "other/file": "other text\n"})
	d.succeeds("3 files checked, 3 read, 0 forgotten\n3.0 MiB", "--update-index", "logs", "other")
	d.succeeds("2 files checked, 0 read", "--update-index", d.path("logs/../logs/"))
	d.append("logs/app.log", numberedLog(3072, 3584))
	inputtest.Must(t, os.Remove(d.path("logs/old")))
	d.rulesOut(2048, "-n", "request-003500", "logs/app.log")
	d.succeeds("1 read, 1 forgotten\n1.5 MiB", "--update-index", "logs")
	d.rulesOut(2048, "-n", "--since=2026-01-01T10:00Z", "-e.", "logs/app.log")

	entries, _ := filepath.Glob(filepath.Join(d.index, "*"))
	for _, path := range append(entries, d.index) {
		if info, err := os.Stat(path); err != nil || info.Mode()&0o077 != 0 {
			t.Errorf("others may read %s: %v", path, err)
		}
	}
	d.succeeds("1 files forgotten\nthe index has 1 files", "--drop-index", "logs")
	d.rulesOut(0, "-r", "absent text", "logs")
	d.succeeds("the index has 0 files", "--drop-index", "/")
}

func TestAnEditIsSeenThoughTheTimeIsSetBack(t *testing.T) {
	t.Parallel()
	d := newIndexedDir(t, map[string]string{"app.log": numberedLog(0, 400)})
	before, err := os.Stat(d.path("app.log"))
	inputtest.Must(t, err)
	d.updateInSmallBlocks() // at once, so that the edit might have the time of the writing
	d.overwrite("app.log", "a needle", 300<<10+100)
	inputtest.Must(t, os.Chtimes(d.path("app.log"), time.Time{}, before.ModTime()))
	d.succeeds("301:", "-n", "needle", "app.log")

	// A link gives the file another name, but is no sign of a rename.
	inputtest.Must(t, os.Symlink("app.log", d.path("current")))
	d.succeeds("301:", "-n", "needle", "current")
	inputtest.Must(t, os.Link(d.path("app.log"), d.path("hard")))
	d.succeeds("301:", "-n", "needle", "hard")
}

func TestOnlyExplainTellsOfAnIndexThatIsOutOfReach(t *testing.T) {
	t.Parallel()
	d := newIndexedDir(t, map[string]string{"a": "a needle\n"})
	d.succeeds("there is none", "--explain", "needle", "a")
	inputtest.Must(t, os.MkdirAll(d.index, 0o700))
	inputtest.Must(t, os.Symlink("catalog", filepath.Join(d.index, "catalog")))
	d.succeeds("a needle", "-r", "needle")
	d.succeeds("cannot be used", "--explain", "needle", "a")
}

func TestAnIndexOutlastsLogrotate(t *testing.T) {
	t.Parallel()
	needs(t, "logrotate")
	for directives, ruledOut := range map[string]int{"create": 300, "create,compress,delaycompress": 300, "copytruncate": 0} {
		d := newIndexedDir(t, map[string]string{"logs/app.log": numberedLog(0, 600)})
		d.updateInSmallBlocks()
		d.append("logs/app.log", numberedLog(600, 620))
		(&rotatedLog{t: t, dir: d.dir}).rotate(directives)
		d.append("logs/app.log", numberedLog(620, 1300)) // so that it is longer than it was
		for _, id := range []string{"request-000400", "request-000610", "request-001000"} {
			d.rulesOut(ruledOut/2, "-rn", id, "logs")
			d.succeeds(id, "-r", id, "logs")
		}
	}
}

func TestAnUnusableIndexGivesAWarningAndAFullSearch(t *testing.T) {
	t.Parallel()
	flip := func(at func(size int) int) func([]byte) []byte {
		return func(data []byte) []byte {
			data[at(len(data))] ^= 2
			return data
		}
	}
	for _, c := range []struct {
		files, want string
		damage      func([]byte) []byte
	}{
		{"catalog", "unknown version", flip(func(int) int { return len("sgrep index\n") })},
		{"catalog", "damaged", flip(func(size int) int { return size / 2 })},
		{"catalog", "damaged", func([]byte) []byte { return nil }},
		{"*.segment", "damaged", flip(func(int) int { return 0 })},
	} {
		d := newIndexedDir(t, map[string]string{"a": "a needle\n", "b": strings.Repeat("some hay\n", 200)})
		d.succeeds("", "--update-index")
		paths, _ := filepath.Glob(filepath.Join(d.index, c.files))
		data, err := os.ReadFile(paths[0])
		inputtest.Must(t, err)
		writeFile(t, paths[0], string(c.damage(data)))
		if got := d.run("-r", "needle"); got.stdout != "a:a needle\n" || got.status != 0 || !strings.Contains(got.stderr, c.want) || strings.Count(got.stderr, "warning") != 1 {
			t.Errorf("a search with a bad %s: %v", c.files, got)
		}
		if got := d.run("--update-index"); got.status != 0 || !strings.Contains(got.stderr, c.want) {
			t.Errorf("an update with a bad %s: %v", c.files, got)
		}
		d.rulesOut(1, "-r", "needle")
	}
}

func TestAnUpdateThatStopsLeavesAUsableIndex(t *testing.T) {
	t.Parallel()
	d := newIndexedDir(t, map[string]string{"a": numberedLog(0, 8)})
	d.succeeds("", "--update-index")
	d.append("b", entriesLog(2000))

	// A limit on the size of files fails a write as a full disk does.
	if got := outcomeOf(d.command("sh", "-c", "ulimit -f 2; exec sgrep --update-index")); got.status != 2 || !strings.Contains(got.stderr, "left as it was") {
		t.Errorf("an update that cannot write: %v", got)
	}
	d.rulesOut(8, "-r", "frame 777")

	// One waits for another, and what a killed one has left is removed by the next.
	lock, err := os.Open(filepath.Join(d.index, "lock"))
	inputtest.Must(t, err)
	defer lock.Close()
	inputtest.Must(t, unix.Flock(int(lock.Fd()), unix.LOCK_EX))
	leftovers := []string{filepath.Join(d.index, "catalog.new"), filepath.Join(d.index, "0123456789abcdef.segment")}
	for _, path := range leftovers {
		writeFile(t, path, "half of it")
	}
	second := d.command("sgrep", "--update-index")
	messages, err := second.StderrPipe()
	inputtest.Must(t, err)
	inputtest.Must(t, second.Start())
	if line, _ := bufio.NewReader(messages).ReadString('\n'); !strings.Contains(line, "waiting") {
		t.Errorf("a second update says %q", line)
	}
	d.rulesOut(8, "-r", "frame 777")
	inputtest.Must(t, unix.Flock(int(lock.Fd()), unix.LOCK_UN))
	inputtest.Must(t, second.Wait())
	for _, path := range leftovers {
		if _, err := os.Stat(path); err == nil {
			t.Errorf("%s is left", path)
		}
	}
	d.rulesOut(200, "-r", "absent text")
}
