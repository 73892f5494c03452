//go:build unix

package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// The logs of these tests have lines of a kibibyte, and so many in each block. The line with the index edge starts a block, well
// after what a search reads first.
const (
	linesPerBlock = 32
	edge          = 14 * linesPerBlock
	logLines      = 20 * linesPerBlock
)

func minute(i int) time.Time { return time.Date(2026, 3, 1, 0, i, 0, 0, time.UTC) }

// idOf returns a word that has nothing in common with that of another line.
func idOf(i int) string { return fmt.Sprintf("%x", uint64(i+1)*0x9e3779b97f4a7c15) }

// A transcript is the output and the messages of a search.
type transcript struct{ strings.Builder }

func (c *transcript) Flush() error            { return nil }
func (c *transcript) Report(m output.Message) { fmt.Fprintln(c, m.Line, m.Err) }

// indexedLog writes and indexes a log. Each line is filled up at its first @.
func indexedLog(t *testing.T, line func(i int) string) Config {
	t.Helper()
	var text strings.Builder
	for i := range logLines {
		text.WriteString(strings.Replace(line(i), "@", strings.Repeat(".", 1024-len(line(i))), 1) + "\n")
	}
	path := filepath.Join(t.TempDir(), "log")
	inputtest.Must(t, os.WriteFile(path, []byte(text.String()), 0o600))
	c := Config{Index: t.TempDir(), Sources: []source.Source{source.Path(path)}, Totals: true, Threads: 1}
	c.Output.Format.Numbers = true
	x := Indexing{Config: c, Paths: []string{path}, Report: func(m output.Message) { t.Error(m) }, BlockSize: linesPerBlock << 10}
	_, err := x.Update(t.Context())
	inputtest.Must(t, err)
	return c
}

// compareAtEdge wants a search to print or say something, the same with the index and without, and to skip some blocks.
func compareAtEdge(t *testing.T, c Config, pattern string, q stage.Query) {
	t.Helper()
	c.Patterns = []string{pattern}
	c.Select.Query = &q
	run := func() (string, Unread) {
		plan, err := Resolve(c)
		inputtest.Must(t, err)
		var console transcript
		summary, err := New(plan, &console).Execute(t.Context())
		inputtest.Must(t, err)
		return strings.ReplaceAll(console.String(), "..", ""), summary.Unread
	}
	got, unread := run()
	c.Index = ""
	if want, _ := run(); got != want || want == "" || unread.Bytes == 0 {
		t.Errorf("%q, %+v skips %d bytes and gives\n%s\nwant\n%s", pattern, q, unread.Bytes, got, want)
	}
}

func TestContextAndRecordsCrossTheEdgeOfABlock(t *testing.T) {
	c := indexedLog(t, func(i int) string {
		if i%5 == 0 || i < linesPerBlock { // the format is learnt from the first block
			return fmt.Sprintf("%s %s %s @", minute(i).Format(time.RFC3339), []string{"INFO", "ERROR"}[i/5%2], idOf(i))
		}
		return "\tat " + idOf(i) + " @"
	})
	start, err := search.Compile([]string{"^2026"}, search.Options{})
	inputtest.Must(t, err)
	before, err := search.Compile([]string{idOf(edge - 1)}, search.Options{})
	inputtest.Must(t, err)
	first := minute(edge - edge%5) // of the record that crosses the edge
	for _, around := range []int64{0, 2, 9} {
		c.Context.Around = &around
		for _, i := range []int{edge - 1, edge} {
			for _, q := range []stage.Query{
				{}, {Records: true}, {Records: true, RecordStart: start}, {Records: true, And: []*search.Pattern{before}},
				{Level: "error"}, {Since: first}, {Records: true, Since: first, Until: first.Add(time.Second)},
			} {
				compareAtEdge(t, c, idOf(i), q)
			}
		}
		compareAtEdge(t, c, "", stage.Query{Since: first, Until: first.Add(time.Second)})
		compareAtEdge(t, c, "", stage.Query{Since: first, Until: first.Add(time.Second), Records: true})
	}
}

func TestAValueThatARuntimeHasCutAtTheEdgeOfABlockIsFound(t *testing.T) {
	c := indexedLog(t, func(i int) string {
		text := `F {"pad":"@","user":"somebody","last":1}`
		switch i {
		case edge - 1:
			text = `P {"pad":"@","user":"the-nee`
		case edge:
			text = `F dle-value","last":"@"}`
		}
		return minute(i).Format("2006-01-02T15:04:05.000000000Z") + " stdout " + text
	})
	compareAtEdge(t, c, "", stage.Query{Where: []string{"user=the-needle-value"}})
}

func TestSkippingLosesNoWarningAndAddsNone(t *testing.T) {
	c := indexedLog(t, func(i int) string {
		switch stamp := minute(i).Format(time.RFC3339); i {
		case 10 * linesPerBlock:
			return stamp + " user=somebody rare=value @"
		case edge - 1:
			return "2026-13-45T25:61:00Z @"
		case edge:
			return "\tuser=the-needle @"
		default:
			return stamp + " user=somebody @"
		}
	})
	compareAtEdge(t, c, "", stage.Query{Until: minute(0)})
	compareAtEdge(t, c, "the-needle", stage.Query{Since: minute(0)})
	c.Reports = []output.Report{output.Count}
	compareAtEdge(t, c, "", stage.Query{Where: []string{"rare=" + idOf(0)}})
}
