package combine

import (
	"bytes"
	"compress/gzip"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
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

func noPalette(string) output.Palette { return output.Palette{} }

// combined returns what is printed for a text, or else why it is refused.
func combined(t *testing.T, text string) (printed, refusal string) {
	var console transcript
	inputs := pipeline.Config{Sources: []source.Source{source.Reader{Name: "parts", Reader: strings.NewReader(text)}}}
	opts := Options{Palette: noPalette}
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

// linesOf undoes recordsOf, for the only shard of a search. Its lines are short, so that there are several.
func linesOf(t *testing.T, records []byte) (lines []string) {
	var data bytes.Buffer
	w, _ := gzip.NewWriterLevel(&data, gzip.NoCompression)
	_, _ = w.Write(records)
	inputtest.Must(t, w.Close())
	for data.Len() > 0 {
		l := partial.Line{Shard: partial.ID{Index: 1, Count: 1}, Number: int64(len(lines) + 1), Data: data.Next(32), Last: data.Len() == 0}
		lines = append(lines, string(l.Append(nil)))
	}
	return lines
}

func TestLinesThatAreLostOrOfAnotherRunAreNamed(t *testing.T) {
	sample := samples(t)["top"]
	lines, otherRun := linesOf(t, recordsOf(t, sample, 1)), linesOf(t, recordsOf(t, sample, 2))
	last := len(lines) - 1
	if _, refusal := combined(t, strings.ReplaceAll(strings.Join(lines, ""), "\n", "\r\n")); refusal != "" {
		t.Fatal(refusal)
	}
	for want, given := range map[string][]string{
		"lacks its line 1":              lines[1:],
		"lacks its line 3":              slices.Delete(slices.Clone(lines), 2, 3),
		"cut short after its line 2":    lines[:2],
		"it is there twice":             slices.Concat(lines, lines[:1]),
		"its partial result is damaged": slices.Concat(lines[:last-1], otherRun[last-1:]),
	} {
		if _, refusal := combined(t, strings.Join(given, "")); !strings.Contains(refusal, want) || !strings.Contains(refusal, "shard 1/1") {
			t.Errorf("got %q, want %q", refusal, want)
		}
	}
}

func TestACutOrAChangedByteGivesNoOtherTotals(t *testing.T) {
	sample := samples(t)["matches"]
	want, _ := combined(t, sample)
	for at := 0; at < len(sample)-1; at += 3 {
		for _, text := range []string{sample[:at], sample[:at] + string(sample[at]^1) + sample[at+1:]} {
			if got, refusal := combined(t, text); refusal == "" && (got != want || len(text) < len(sample)) || want == "" {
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
	f.Fuzz(func(t *testing.T, text string) { combined(t, text) })
}

// A recordMerger gets past the lines and their checksums, so that any bytes reach the reports.
type recordMerger struct{ compressor *gzip.Writer }

func newRecordMerger() recordMerger {
	w, _ := gzip.NewWriterLevel(nil, gzip.HuffmanOnly)
	return recordMerger{w}
}

// merge gives two shards the same records, and shows their sum in each way. It reports whether they are taken.
func (m recordMerger) merge(t *testing.T, records []byte) (taken bool) {
	var data bytes.Buffer
	m.compressor.Reset(&data)
	_, _ = m.compressor.Write(records)
	inputtest.Must(t, m.compressor.Close())
	screen := &table.Screen{Size: func() (width, height int) { return 60, 20 }}
	for _, view := range []partial.View{{}, {Screen: screen}, {JSON: true}} {
		var console transcript
		c := &combination{console: &console, threads: 1, pile: newPile()}
		for index := range int64(2) {
			inputtest.Must(t, c.pile.add(&line{Line: partial.Line{Shard: partial.ID{Index: index + 1, Count: 2}, Number: 1, Last: true, Data: data.Bytes()}}))
		}
		err := c.addUp(t.Context(), &Options{View: view, Palette: noPalette})
		c.pile.close()
		if err != nil || c.failures > 0 {
			if console.Len() > 0 {
				t.Fatalf("%q prints %q, and fails: %v", records, console.String(), err)
			}
			return taken
		}
		taken = true
	}
	return taken
}

func sampleRecords(tb testing.TB) (all [][]byte) {
	byName := samples(tb)
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		all = append(all, recordsOf(tb, byName[name], 1), recordsOf(tb, byName[name], 2))
	}
	return all
}

var changes = flag.Int("changes", 200, "the number of random changes to records")

// The changes are mostly near the end, where the report's own records are.
func TestChangedRecordsAreTakenOrRefused(t *testing.T) {
	rng, merger, all, taken := rand.New(rand.NewPCG(1, 2)), newRecordMerger(), sampleRecords(t), 0
	for range *changes {
		records := slices.Clone(all[rng.IntN(len(all))])
		for range 1 + rng.IntN(3) {
			at := len(records) - 1 - rng.IntN(1+rng.IntN(len(records)))>>rng.IntN(4)
			records[at] = []byte{0, 1, 0x7f, 0xff, '\\', records[at] + 1, records[at] - 1, byte(rng.Uint32())}[rng.IntN(8)]
		}
		if merger.merge(t, records) {
			taken++
		}
	}
	if taken == 0 || taken == *changes {
		t.Errorf("%d of %d are taken, so they show little", taken, *changes)
	}
}

func FuzzRecords(f *testing.F) {
	for _, records := range sampleRecords(f) {
		f.Add(records)
	}
	merger := newRecordMerger()
	f.Fuzz(func(t *testing.T, records []byte) { merger.merge(t, records) })
}
