package sgrep

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

// A logLine is one line of a generated log, and where it is.
type logLine struct {
	Time time.Time `json:"time"`
	User string    `json:"user"`
	HTTP struct {
		Status int `json:"status"`
	} `json:"http"`

	file, text string
}

// writeLogs writes three logs whose times overlap, each large enough for several threads, and
// returns their lines in the order of the files.
func writeLogs(t *testing.T, linesInEach int) (lines []logLine) {
	t.Helper()
	files := make(map[string]string)
	users := []string{"ann", "bob", "tab\there", `back\tslash`, "two\nlines", ""}
	for f, name := range []string{"logs/a.log", "logs/b.log.gz", "logs/c.log"} {
		var text strings.Builder
		for i := range linesInEach {
			l := logLine{Time: time.Date(2026, 3, 1, 0, 0, i*(f+2)/3, 0, time.UTC), User: users[(i*i+i/7)%len(users)], file: name}
			l.HTTP.Status = 200 + 100*(i%7%4)
			encoded, err := json.Marshal(l)
			inputtest.Must(t, err)
			l.text = string(encoded)
			text.WriteString(l.text + "\n")
			lines = append(lines, l)
		}
		files[name] = text.String()
	}
	files["logs/b.log.gz"] = gzipped(t, files["logs/b.log.gz"])
	writeFiles(t, files)
	return lines
}

func matchesOf(t *testing.T, s *Searcher, inputs ...Input) (matches []Match) {
	t.Helper()
	for m, err := range s.Matches(t.Context(), inputs...) {
		inputtest.Must(t, err)
		matches = append(matches, m)
	}
	return matches
}

func lastOfEachFile(lines []logLine, n int) (last []logLine) {
	for i, l := range lines {
		if i+n >= len(lines) || lines[i+n].file != l.file {
			last = append(last, l)
		}
	}
	return last
}

func TestFieldsLastAndMergeAgreeWithEncodingJSONAndAStableSort(t *testing.T) {
	const pattern = `"status":[45]00`
	re := regexp.MustCompile(pattern)
	selected := slices.DeleteFunc(writeLogs(t, 70_000), func(l logLine) bool { return !re.MatchString(l.text) })
	for _, opts := range []Options{{}, {Merge: true}, {Last: 3}, {Last: 9000, Merge: true}} {
		want := slices.Clone(selected)
		if opts.Last > 0 {
			want = lastOfEachFile(want, int(opts.Last))
		}
		if opts.Merge {
			slices.SortStableFunc(want, func(a, b logLine) int { return a.Time.Compare(b.Time) })
		}
		opts.Threads = 3
		var wantText, gotText strings.Builder
		for _, l := range want {
			wantText.WriteString(l.file + ":" + l.text + "\n")
		}
		_, err := searcherFor(t, pattern, opts).Print(t.Context(), &gotText, Format{Names: true}, Path("logs"))
		if err != nil || gotText.String() != wantText.String() {
			t.Errorf("%+v: printed %d bytes, want %d, or they differ: %v", opts, gotText.Len(), wantText.Len(), err)
		}

		opts.Fields = []string{"user", "http.status", "missing"}
		got := matchesOf(t, searcherFor(t, pattern, opts), Path("logs"))
		if len(got) != len(want) {
			t.Fatalf("%+v: %d matches, want %d", opts, len(got), len(want))
		}
		for i, l := range want {
			m, span := got[i], re.FindStringIndex(l.text)
			same := m.Input == l.file && string(m.Text) == l.text &&
				slices.Equal(m.Spans, []search.Span{{Start: int64(span[0]), End: int64(span[1])}}) &&
				maps.Equal(m.Fields, map[string]string{"user": l.User, "http.status": strconv.Itoa(l.HTTP.Status)})
			if !same || opts.Merge && !m.Time.Equal(l.Time) {
				t.Fatalf("%+v: match %d is %+v, want %+v", opts, i, m, l)
			}
		}
	}
}

func TestMergeKeepsAVeryLongLineWholeAndUntimedLinesFirst(t *testing.T) {
	long := "2026-03-01T00:00:02Z " + strings.Repeat("long ", 1<<20)
	writeFiles(t, map[string]string{
		"a": "2026-03-01T00:00:01Z one\n" + long + "\n2026-03-01T00:00:04Z four\n",
		"b": "banner\n2026-03-01T00:00:02Z two\n2026-03-01T00:00:03Z three\n",
	})
	want := "banner\n2026-03-01T00:00:01Z one\n" + long + "\n2026-03-01T00:00:02Z two\n2026-03-01T00:00:03Z three\n2026-03-01T00:00:04Z four\n"
	for _, last := range []int64{0, 3} {
		s := searcherFor(t, "", Options{Merge: true, Last: last})
		var printed, yielded strings.Builder
		_, err := s.Print(t.Context(), &printed, Format{}, Path("a"), Path("b"))
		matches := matchesOf(t, s, Path("a"), Path("b"))
		for _, m := range matches {
			fmt.Fprintf(&yielded, "%s\n", m.Text)
		}
		if err != nil || printed.String() != want || yielded.String() != want || !matches[0].Time.IsZero() {
			t.Errorf("the last %d: %.80q and %.80q, %v", last, &printed, &yielded, err)
		}
	}
}

func TestLastCountsRecords(t *testing.T) {
	log := "2026-03-01T00:00:01Z hit 1\n2026-03-01T00:00:02Z hit 2\n  at f\n2026-03-01T00:00:03Z no\n2026-03-01T00:00:04Z 3\n  hit\n"
	var got []int64
	for _, m := range matchesOf(t, searcherFor(t, "hit", Options{Last: 2, Query: &stream.Query{Records: true}}), Reader("log", strings.NewReader(log))) {
		got = append(got, m.Number)
	}
	if want := []int64{2, 3, 5, 6}; !slices.Equal(got, want) {
		t.Errorf("lines %v, want %v", got, want)
	}
}

func TestTopAgreesWithAMap(t *testing.T) {
	byFields, byMatch := make(map[[2]string]int64), make(map[string]int64)
	for _, l := range writeLogs(t, 20_000) {
		byFields[[2]string{l.User, strconv.Itoa(l.HTTP.Status)}]++
		byMatch[fmt.Sprint(l.HTTP.Status, "}")]++
	}
	top, err := searcherFor(t, "", Options{Fields: []string{"user", "http.status"}, Threads: 3}).Top(t.Context(), 1000, Path("logs"))
	if err != nil || len(top) != len(byFields) {
		t.Fatalf("%d rows, want %d: %v", len(top), len(byFields), err)
	}
	for i, row := range top {
		if want := byFields[[2]string(row.Values)]; row.Count != want || i > 0 && row.Count > top[i-1].Count {
			t.Errorf("row %d is %#v, want a count of %d, and none above the one before", i, row, want)
		}
	}

	want := slices.SortedFunc(maps.Keys(byMatch), func(a, b string) int { return cmp.Or(cmp.Compare(byMatch[b], byMatch[a]), cmp.Compare(a, b)) })[:2]
	top, err = searcherFor(t, "[0-9]+}", Options{}).Top(t.Context(), 2, Path("logs"), Path("missing"))
	same := func(row Frequency, match string) bool { return row.Values[0] == match && row.Count == byMatch[match] }
	if !slices.EqualFunc(top, want, same) || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v, %v, want %q of %v", top, err, want, byMatch)
	}
}

func TestHistogramAgreesWithTheClockOfItsZone(t *testing.T) {
	zone := time.FixedZone("", 5*3600+1800)
	counts := make(map[time.Time]int64)
	for _, l := range writeLogs(t, 20_000) {
		if at := l.Time.In(zone); l.User == "ann" {
			counts[time.Date(at.Year(), at.Month(), at.Day(), at.Hour(), 0, 0, 0, zone)]++
		}
	}
	want := slices.SortedFunc(maps.Keys(counts), time.Time.Compare)
	steps, err := searcherFor(t, `"ann"`, Options{}).Histogram(t.Context(), time.Hour, zone, Path("logs"))
	same := func(step Step, start time.Time) bool { return step.Start.Equal(start) && step.Count == counts[start] }
	if err != nil || len(want) < 2 || !slices.EqualFunc(steps, want, same) {
		t.Errorf("%v, %v, want %v", steps, err, counts)
	}
}

func TestShardsEndToEndHaveEachLineOnce(t *testing.T) {
	lines := writeLogs(t, 5000)
	var got []Match
	for shard := range 4 {
		share := matchesOf(t, searcherFor(t, "", Options{Shard: shard + 1, Shards: 4}), Path("logs"))
		if len(share) == 0 {
			t.Errorf("shard %d is empty", shard+1)
		}
		got = append(got, share...)
	}
	if !slices.EqualFunc(got, lines, func(m Match, l logLine) bool { return m.Input == l.file && string(m.Text) == l.text }) {
		t.Errorf("%d lines, want %d, or they differ", len(got), len(lines))
	}
}

func TestOptionsThatDoNotFitAreRefused(t *testing.T) {
	for _, opts := range []Options{
		{Shard: 3, Shards: 2}, {Shard: 1}, {Fields: []string{""}}, {Files: Files{Order: 9}}, {Files: Files{Converter: "./no-such-program"}},
		{Merge: true, After: 1}, {Last: 1, MaxCount: 1}, {Last: 1, FollowNew: true}, {Shard: 1, Shards: 2, Files: Files{Order: NewestFirst}},
	} {
		if _, err := New([]string{"a"}, opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
	ctx, plain := t.Context(), searcherFor(t, "a", Options{})
	_, merged := searcherFor(t, "a", Options{Merge: true}).Top(ctx, 1)
	_, withContext := searcherFor(t, "a", Options{Fields: []string{"a"}, After: 1}).Print(ctx, io.Discard, Format{Style: JSON})
	_, noRows := plain.Top(ctx, 0)
	_, fraction := plain.Histogram(ctx, time.Millisecond, nil)
	var sharedListener error
	for _, sharedListener = range searcherFor(t, "a", Options{Shard: 1, Shards: 2}).Matches(ctx, Listen("tcp://127.0.0.1:0")) {
		continue
	}
	for want, err := range map[string]error{
		"top cannot go with merge": merged, "json cannot go with after-context": withContext, "shard cannot go with listen": sharedListener,
		"from 1 on": noRows, "whole seconds": fraction,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
