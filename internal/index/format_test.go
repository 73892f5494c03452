//go:build unix

package index

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/index/grams"
	"github.com/sgrep/sgrep/internal/index/pages"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/input/inputtest"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

var writeSample = flag.Bool("write-sample", false, "write the sample index anew, for a new version of the format")

// The sample is the index of one file, which has three blocks of a line each, an hour apart.
const sampleDir = "testdata/version1"

var (
	sampleFile  = fsys.Status{Device: 8, Inode: 1 << 40, Size: 50, Modified: 1_800_000_000e9, Changed: 1_800_000_001e9, Mode: 0o640, Owner: 1000}
	sampleStart = time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)
	sampleLines = []string{"the first needle\n", "A SECOND NEEDLE\n", `only some h\u0061y` + "\n"}
)

func makeSample(t *testing.T) {
	t.Helper()
	inputtest.Must(t, os.RemoveAll(sampleDir))
	lock, err := store.TakeLock(t.Context(), sampleDir, nil)
	inputtest.Must(t, err)
	defer os.Remove(filepath.Join(sampleDir, "lock"))
	defer lock.Release()
	u, err := lock.Begin()
	inputtest.Must(t, err)
	defer u.Close()
	state, err := u.AddState([]byte("a state"))
	inputtest.Must(t, err)
	r := store.Record{
		Key: KeyOf(&sampleFile), Size: sampleFile.Size, Modified: sampleFile.Modified, Changed: sampleFile.Changed,
		Kind: store.Resumable, TimeOptions: 1, TimeFormat: 3, Points: []store.Point{{Bit: 99, Text: 20, State: state}},
	}
	for i, line := range sampleLines {
		var set grams.Set
		set.Add([]byte(line))
		filter, err := u.AddFilter(set.TakeFilter(nil, 1000))
		inputtest.Must(t, err)
		at := sampleStart.Unix() + 3600*int64(i)
		r.Blocks = append(r.Blocks, store.Block{Size: int64(len(line)), Lines: 1, Flags: store.Stamped, Filter: filter, First: at, Last: at + 60})
	}
	inputtest.Must(t, u.Add("/var/log/app.log.gz", &r))
	_, err = u.Commit(store.Scope{})
	inputtest.Must(t, err)
}

// findSample looks up the sample's file in an index.
func findSample(t *testing.T, dir, text string, since time.Time) (*Finder, Obstacle) {
	t.Helper()
	x, err := Open(dir, func() Search {
		return Search{Strings: func() required.Query { return required.String(text) }, Since: since}
	})
	if err != nil {
		return nil, Failed
	}
	t.Cleanup(x.Close)
	x.timeOptions = func() uint64 { return 1 }
	f := x.NewFinder()
	return f, f.Find(&sampleFile, "app.log.gz", nil)
}

// A change that makes this fail needs a new version of the format.
func TestTheSampleIsStillRead(t *testing.T) {
	if *writeSample {
		makeSample(t)
	}
	dir := t.TempDir() // so that it is the user's own
	inputtest.Must(t, os.CopyFS(dir, os.DirFS(sampleDir)))
	const wanted, lacks, outside = ranges.Wanted, ranges.LacksStrings, ranges.OutsideWindow
	for _, c := range []struct {
		text  string
		since time.Time
		want  []ranges.Verdict
	}{
		{"needle", time.Time{}, []ranges.Verdict{wanted, wanted, lacks}},
		{`\u`, time.Time{}, []ranges.Verdict{lacks, lacks, wanted}},
		{"needle", sampleStart.Add(time.Hour), []ranges.Verdict{outside, wanted, lacks}},
	} {
		f, obstacle := findSample(t, dir, c.text, c.since)
		if obstacle != NoObstacle {
			t.Fatal(obstacle)
		}
		var got []ranges.Verdict
		for _, b := range f.Outline().Blocks {
			got = append(got, b.Verdict)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q since %v has the verdicts %v, want %v", c.text, c.since, got, c.want)
		}
	}
	f, _ := findSample(t, dir, "not there", time.Time{})
	result, known := f.Result()
	state, err := f.index.state(f.record.Points[0].State)
	if !known || result.Lines != 3 || result.Bytes != int64(len(strings.Join(sampleLines, ""))) || string(state) != "a state" {
		t.Errorf("the result is %+v, %t, and the state %q, %v", result, known, state, err)
	}
	for user, want := range map[uint32]bool{0: false, 1000: false, 1001: true} {
		f.index.user = user
		if f.MustOpen() != want {
			t.Errorf("user %d must open the file: %t", user, !want)
		}
	}
}

// FuzzRead changes the content of the files, and gives it the right checksums.
func FuzzRead(f *testing.F) {
	segments, _ := filepath.Glob(filepath.Join(sampleDir, "*.segment"))
	segmentName := filepath.Base(segments[0])
	var id uint64
	if _, err := fmt.Sscanf(segmentName, "%16x", &id); err != nil {
		f.Fatal(err)
	}
	seeds := map[string]uint32{"catalog": 0, segmentName: uint32(id)}
	contentOf := func(name string) []byte {
		file, missing := os.ReadFile(filepath.Join(sampleDir, name))
		r := pages.NewReader(bytes.NewReader(file), int64(len(file)), seeds[name])
		content, err := r.Read(new([]byte), 0, r.Size())
		if err := errors.Join(missing, err); err != nil {
			f.Fatal(err)
		}
		return content
	}
	f.Add(contentOf("catalog"), contentOf(segmentName))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, catalog, segment []byte) {
		for name, content := range map[string][]byte{"catalog": catalog, segmentName: segment} {
			var file bytes.Buffer
			w := pages.NewWriter(&file, seeds[name])
			inputtest.Must(t, errors.Join(w.Append(content), w.Flush(), os.WriteFile(filepath.Join(dir, name), file.Bytes(), 0o600)))
		}
		if finder, obstacle := findSample(t, dir, "needle", sampleStart); obstacle == NoObstacle {
			finder.Result()
			if outline := finder.Outline(); finder.Seekable() {
				text := finder.Text(strings.NewReader("no gzip"), outline)
				_, _ = io.Copy(io.Discard, io.NewSectionReader(text, text.Size()/2, 100))
				text.Close()
			}
		}
		lock, err := store.TakeLock(t.Context(), dir, nil)
		inputtest.Must(t, err)
		defer lock.Release()
		if u, err := lock.Begin(); err == nil {
			_, _ = u.Commit(store.Scope{Covers: func([]byte) bool { return false }, Erase: true})
			u.Close()
		}
	})
}
