package output

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

type memoryConsole struct{ bytes.Buffer }

func (c *memoryConsole) Flush() error { return nil }

func (c *memoryConsole) Report(m Message) { fmt.Fprintf(c, "[%s: %v]\n", m.Input, m.Err) }

// printed searches text for a pattern, and returns what a sink prints and its tally.
func printed(t *testing.T, text, pattern string, selection stage.Options, report Report, opts Options) (string, Tally) {
	t.Helper()
	compiled, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Perl})
	if err != nil {
		t.Fatal(err)
	}
	opts.Format.Terminator = '\n'
	selection.Numbers = true
	var console memoryConsole
	lines := NewShared(&console, &opts).NewLineWriter()
	sink := report.Start(&opts, &console).NewSink(NewWriter(AsItComes{lines}, lines), &opts)
	sink.Begin(&input.Input{Name: "f"})
	result, err := stage.New(compiled, selection).Search(t.Context(), strings.NewReader(text), sink.Lines())
	if err != nil {
		t.Fatal(err)
	}
	tally := sink.End(result)
	return console.String(), tally
}

func TestEachReport(t *testing.T) {
	for report, want := range map[Report]string{
		Lines{}: "f:a a\nf:a\n", Count: "f:2\n", MatchCount: "f:3\n", NameIfSelected: "f\n", NameIfUnselected: "", Nothing: "",
	} {
		if got, _ := printed(t, "a a\nb\na\n", "a", stage.Options{}, report, Options{}); got != want {
			t.Errorf("report %v: %q, want %q", report, got, want)
		}
	}
}

// One thread prints through no branch. What that prints has its own tests, against GNU grep.
func TestBranchesPrintWhatOneThreadDoes(t *testing.T) {
	var log strings.Builder
	for i := range 150_000 {
		fmt.Fprintf(&log, "%s %d%s\n", []string{">", " ", " "}[i%3], i*7919%100_003, []string{"", " é of many words", " \xff"}[i%11%3])
	}
	start, _ := search.Compile([]string{"^>"}, search.Options{})
	records := stage.Options{Query: &stage.Query{Records: true, RecordStart: start}}
	template, _ := ParseTemplate("<$1>", 1)
	for name, c := range map[string]struct {
		pattern   string
		selection stage.Options
		opts      Options
	}{
		"separators":     {"77", stage.Options{Before: 1, After: 2}, Options{Format: Format{Separate: true, GroupSeparator: "--", Heading: true}}},
		"withheld":       {"1", stage.Options{After: 1}, Options{Format: Format{Separate: true, GroupSeparator: "--", OnlyUTF8: true}}},
		"over the limit": {`\w`, stage.Options{}, Options{CountMatches: true, Format: Format{Syntax: JSON}}},
		"colour":         {"[0-4]", stage.Options{}, Options{Format: Format{Numbers: true, Columns: true, Palette: NewPalette("")}}},
		"replace":        {`(\d)\K\d`, stage.Options{}, Options{CountMatches: true, Format: Format{Replace: template, MaxColumns: 12}}},
		"empty matches":  {"7*", records, Options{}},
	} {
		report := Report(Lines{})
		if c.selection.Query != nil {
			report = MatchCount
		}
		want, wantTally := printed(t, log.String(), c.pattern, c.selection, report, c.opts)
		c.selection.Threads = 3
		if got, tally := printed(t, log.String(), c.pattern, c.selection, report, c.opts); got != want || tally != wantTally || tally.Selected == 0 {
			t.Errorf("%s: %d bytes and %+v, want %d and %+v", name, len(got), tally, len(want), wantTally)
		}
	}
}

func TestCountingMatchesLeavesReplacementsAlone(t *testing.T) {
	template, _ := ParseTemplate("<$1>", 1)
	opts := Options{Names: Never, CountMatches: true, Format: Format{Replace: template}}
	if got, tally := printed(t, "a=1 b=2 c=3\n", `(\w)=\K\d`, stage.Options{}, Lines{}, opts); got != "a=<a> b=<b> c=<c>\n" || tally.Matches != 3 {
		t.Errorf("%q, %+v", got, tally)
	}
}

func TestLineWritersInterleaveByWholeLines(t *testing.T) {
	var (
		console memoryConsole
		writers sync.WaitGroup
	)
	shared := NewShared(&console, &Options{Format: Format{Terminator: '\n'}})
	for _, letter := range []string{"a", "b", "c"} {
		writers.Go(func() {
			w := shared.NewLineWriter()
			for range 1000 {
				for _, part := range []string{letter, letter, letter + "\n"} {
					_, _ = io.WriteString(w, part)
				}
			}
		})
	}
	writers.Wait()
	for _, line := range []string{"aaa\n", "bbb\n", "ccc\n"} {
		if n := strings.Count(console.String(), line); n != 1000 {
			t.Errorf("%q came whole %d times", line, n)
		}
	}
}
