package sgrep_test

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep"
	"github.com/sgrep/sgrep/stream"
)

// inThreeInputs cuts some units into a large input and two small ones, which are named 0, 1 and 2.
func inThreeInputs(units []string) (inputs []sgrep.Input) {
	cuts := []int{0, len(units) / 50, len(units) - len(units)/50, len(units)}
	for i := range 3 {
		inputs = append(inputs, sgrep.Reader(fmt.Sprint(i), strings.NewReader(strings.Join(units[cuts[i]:cuts[i+1]], ""))))
	}
	return inputs
}

func searcherOfAll(t *testing.T, opts sgrep.Options) *sgrep.Searcher {
	t.Helper()
	searcher, err := sgrep.New([]string{""}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return searcher
}

// Nearly all of these messages differ, so that the report spills, and compares them in several groups.
func TestTemplatesAreThoseThatMadeTheLog(t *testing.T) {
	t.Parallel()
	const entries = 30_000
	random := rand.New(rand.NewPCG(3, 4))
	name := func() string {
		letters := make([]byte, 9)
		for i := range letters {
			letters[i] = "hjkmpqstuvwxyz"[random.IntN(14)]
		}
		return string(letters)
	}
	layouts := []string{"<*> has logged in", "user <*> sent mail to <*> by the usual way", "a cache miss for the key <*>", "the disk of <*> is full"}
	start := time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)
	var lines []string
	made := make([]sgrep.Template, len(layouts))
	for i := range entries {
		kind := random.IntN(len(layouts) - 1 + i*2/entries) // the last comes only in the second half
		message := layouts[kind]
		for strings.Contains(message, "<*>") {
			message = strings.Replace(message, "<*>", name(), 1)
		}
		lines = append(lines, fmt.Sprintf("%s INFO %s\n", start.Add(time.Duration(i)*time.Second).Format(time.RFC3339), message))
		if made[kind].Count == 0 {
			first := sgrep.Match{Input: "0", Number: int64(i + 1), Text: []byte(strings.TrimSpace(lines[i]))}
			if i >= entries/50 {
				first.Input = "1"
				first.Number -= entries / 50
			}
			made[kind] = sgrep.Template{Text: layouts[kind], First: first}
		}
		made[kind].Count++
	}
	all := slices.SortedFunc(slices.Values(made), func(a, b sgrep.Template) int { return cmp.Compare(b.Count, a.Count) })

	for _, c := range []struct {
		threads  int
		newSince time.Time
		want     []sgrep.Template
	}{
		{3, time.Time{}, all},
		{1, start.Add(entries / 2 * time.Second), made[3:]},
	} {
		got, err := searcherOfAll(t, sgrep.Options{Threads: c.threads}).Templates(t.Context(), c.newSince, inThreeInputs(lines)...)
		if err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("on %d threads: %v, %d templates, of which the first are\n%v\nwant\n%v", c.threads, err, len(got), got[:min(len(got), 6)], c.want)
		}
	}
}

func TestLargestAgainstAStableSort(t *testing.T) {
	t.Parallel()
	type record struct {
		text string
		ms   int
	}
	random := rand.New(rand.NewPCG(5, 6))
	var (
		records []record
		texts   []string
	)
	for i := range 8_000 {
		ms := random.IntN(300) + i/10 // they rise, so that the smallest are dropped again and again
		value := []string{fmt.Sprint(ms), fmt.Sprint(ms, "ms"), fmt.Sprint(float64(ms)/1000, "s")}[i%3]
		trace := strings.Repeat("\tat a frame of a stack trace\n", random.IntN(6)+9000*(i%4000/3999))
		text := fmt.Sprintf("2026-03-01 14:00:00 INFO job %d took_ms=%s\n%s", i, value, trace)
		if i%2 == 1 {
			text = fmt.Sprintf("2026-03-01 14:00:00 INFO job %d\n%s\ttook_ms=%s\n\ttook_ms=1h\n", i, trace, value)
		}
		records = append(records, record{text, ms})
		texts = append(texts, text)
	}
	slices.SortStableFunc(records, func(a, b record) int { return cmp.Compare(b.ms, a.ms) })

	for i, n := range []int{1, 700, 20_000} {
		searcher := searcherOfAll(t, sgrep.Options{Threads: 3 - i%2*2, Query: &stream.Query{Records: true}})
		lines, err := searcher.Largest(t.Context(), "took_ms", n, inThreeInputs(texts)...)
		var got, want strings.Builder
		for _, line := range lines {
			fmt.Fprintf(&got, "%s\n", line.Text)
		}
		for _, r := range records[:min(n, len(records))] {
			want.WriteString(r.text)
		}
		if err != nil || got.String() != want.String() {
			t.Errorf("the %d largest: %v, and %d bytes that are not the %d wanted", n, err, got.Len(), want.Len())
		}
	}
}

// A growingLog gets more lines when it is rewound.
type growingLog struct {
	*os.File
}

func (g *growingLog) Seek(offset int64, whence int) (int64, error) {
	if info, err := g.Stat(); err == nil && offset == 0 && whence == io.SeekStart {
		_, _ = g.WriteAt([]byte("id=a msg=later\nid=c level=error\n"), info.Size()) // the test then misses the line
	}
	return g.File.Seek(offset, whence)
}

func TestRelatedReadsStreamsAndGrowingFiles(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "log")
	written := os.WriteFile(path, []byte("id=a msg=start\nid=b msg=start\n"), 0o600)
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err := errors.Join(written, err); err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	pipe := io.MultiReader(strings.NewReader(`{"id":"a","level":"error"}` + "\n"))

	var out strings.Builder
	searcher := searcherOfAll(t, sgrep.Options{Related: "id", Query: &stream.Query{Where: []string{"level=error"}}})
	_, err = searcher.Print(t.Context(), &out, sgrep.Format{}, sgrep.Reader("file", &growingLog{File: file}), sgrep.Reader("pipe", pipe))
	if want := "id=a msg=start\nid=a msg=later\n" + `{"id":"a","level":"error"}` + "\n"; err != nil || out.String() != want {
		t.Errorf("got %q, %v, want %q", out.String(), err, want)
	}
}
