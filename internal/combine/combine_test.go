package combine

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/sgrep/sgrep/internal/input/inputtest"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/table"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A transcript is a console that keeps all.
type transcript struct {
	bytes.Buffer
	messages string
}

func (*transcript) Flush() error { return nil }

func (c *transcript) Report(m output.Message) { c.messages += fmt.Sprintf("%s: %v\n", m.Input, m.Err) }

// combined returns what is printed for a text, or else why it is refused.
func combined(t *testing.T, text string, view partial.View) (printed, refusal string) {
	var console transcript
	inputs := pipeline.Config{Sources: []source.Source{source.Reader{Name: "parts", Reader: strings.NewReader(text)}}}
	opts := Options{View: view, Palette: func(string) output.Palette { return output.Palette{} }}
	summary, err := Run(t.Context(), inputs, opts, &console)
	if err == nil && summary.Failures == 0 {
		return console.String(), ""
	}
	if console.Len() > 0 {
		t.Errorf("it has printed %q, although it has failed: %v, %s", console.String(), err, console.messages)
	}
	return "", fmt.Sprint(console.messages, err)
}

// samples returns the partial results of version 1, by their names.
func samples(tb testing.TB) map[string]string {
	archive, err := txtar.ParseFile("../../testdata/combine-version-1.txtar")
	if err != nil {
		tb.Fatal(err)
	}
	byName := make(map[string]string)
	for _, file := range archive.Files {
		if name, ok := strings.CutSuffix(file.Name, ".part"); ok {
			byName[name] = string(file.Data)
		}
	}
	return byName
}

// recordsOf returns those of one shard, without their lines and their compression.
func recordsOf(tb testing.TB, text string, shard int64) []byte {
	var (
		data bytes.Buffer
		l    partial.Line
	)
	for rest, err := l.Cut([]byte(text)); err == nil; rest, err = l.Cut(rest) {
		if l.Shard.Index == shard {
			data.Write(l.Data)
		}
	}
	r, err := gzip.NewReader(&data)
	if err != nil {
		tb.Fatal(err)
	}
	records, err := io.ReadAll(r)
	if err != nil {
		tb.Fatal(err)
	}
	return records
}

// linesOf undoes recordsOf, with so many bytes in a line.
func linesOf(t *testing.T, records []byte, shard partial.ID, size int) (lines []string) {
	var data bytes.Buffer
	w, _ := gzip.NewWriterLevel(&data, gzip.NoCompression)
	_, _ = w.Write(records)
	inputtest.Must(t, w.Close())
	for data.Len() > 0 {
		l := partial.Line{Shard: shard, Number: int64(len(lines) + 1), Data: data.Next(size), Last: data.Len() == 0}
		lines = append(lines, string(l.Append(nil)))
	}
	return lines
}

func TestLinesThatAreLostOrOfAnotherRunAreNamed(t *testing.T) {
	only, sample := partial.ID{Index: 1, Count: 1}, samples(t)["top"]
	lines, otherRun := linesOf(t, recordsOf(t, sample, 1), only, 32), linesOf(t, recordsOf(t, sample, 2), only, 32)
	last := len(lines) - 1
	if _, refusal := combined(t, strings.ReplaceAll(strings.Join(lines, ""), "\n", "\r\n"), partial.View{}); refusal != "" {
		t.Fatal(refusal)
	}
	for want, given := range map[string][]string{
		"lacks its line 1":              lines[1:],
		"lacks its line 3":              slices.Delete(slices.Clone(lines), 2, 3),
		"cut short after its line 2":    lines[:2],
		"it is there twice":             slices.Concat(lines, lines[:1]),
		"its partial result is damaged": slices.Concat(lines[:last-1], otherRun[last-1:]),
	} {
		if _, refusal := combined(t, strings.Join(given, ""), partial.View{}); !strings.Contains(refusal, want) || !strings.Contains(refusal, "shard 1/1") {
			t.Errorf("got %q, want %q", refusal, want)
		}
	}
}

func TestNoCutAndNoChangedByteGivesOtherTotals(t *testing.T) {
	sample := samples(t)["matches"]
	want, _ := combined(t, sample, partial.View{})
	for at := range len(sample) - 1 {
		for _, text := range []string{sample[:at], sample[:at] + string(sample[at]^1) + sample[at+1:]} {
			if got, refusal := combined(t, text, partial.View{}); refusal == "" && (got != want || len(text) < len(sample)) || want == "" {
				t.Fatalf("%q gives %q", text, got)
			}
		}
	}
}

func TestShardsOfOtherReleasesAreAddedWithAWarning(t *testing.T) {
	var a agreement
	inputtest.Must(t, a.add(partial.ID{Index: 1, Count: 2}, &partial.Head{Release: "v1.0.0"}))
	inputtest.Must(t, a.add(partial.ID{Index: 2, Count: 2}, &partial.Head{Release: "v1.1.0"}))
	if got := fmt.Sprint(a.warnings()); !strings.Contains(got, "shard 2/2 was searched by sgrep v1.1.0") {
		t.Errorf("the warning is %q", got)
	}
}

func FuzzLines(f *testing.F) {
	for _, sample := range samples(f) {
		f.Add(sample)
	}
	f.Fuzz(func(t *testing.T, text string) { combined(t, text, partial.View{}) })
}

// FuzzRecords gets past the checksums. Both shards have the same records, so that those are merged.
func FuzzRecords(f *testing.F) {
	for _, sample := range samples(f) {
		f.Add(recordsOf(f, sample, 1))
		f.Add(recordsOf(f, sample, 2))
	}
	screen := &table.Screen{Size: func() (width, height int) { return 60, 20 }}
	f.Fuzz(func(t *testing.T, records []byte) {
		const size = 336
		text := strings.Join(slices.Concat(linesOf(t, records, partial.ID{Index: 1, Count: 2}, size), linesOf(t, records, partial.ID{Index: 2, Count: 2}, size)), "")
		if _, refusal := combined(t, text, partial.View{}); refusal == "" {
			combined(t, text, partial.View{JSON: true})
			combined(t, text, partial.View{Screen: screen})
		}
	})
}
