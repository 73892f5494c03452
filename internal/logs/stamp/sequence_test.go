package stamp

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

func loadZone(tb testing.TB, name string) *time.Location {
	tb.Helper()
	zone, err := time.LoadLocation(name)
	if err != nil {
		tb.Skip(err) // the machine has no zones
	}
	return zone
}

// write returns the lines that a program would write at some times, and what readLog should make of them.
func write(times []time.Time, layout string, zone *time.Location) (lines, want []string) {
	for _, t := range times {
		lines = append(lines, t.In(zone).Format(layout)+" host app: x")
		want = append(want, t.UTC().Format(time.DateTime))
	}
	return lines, want
}

func every(step time.Duration, from, to time.Time) (times []time.Time) {
	for t := from; t.Before(to); t = t.Add(step) {
		times = append(times, t)
	}
	return times
}

// linesInOrder returns how many lines of a file a reader must be given in order.
func linesInOrder(t *testing.T, opts Options, lines []string) (n int) {
	t.Helper()
	var r Reader
	r.Reset(&opts, file, nil)
	whole := strings.NewReader(strings.Join(lines, "\n"))
	for ; n < len(lines) && r.Learning(); n++ {
		s, err := r.Read([]byte(lines[n]))
		if err == nil && r.WantsLaterLines(s) {
			err = r.InferFromFile(io.NewSectionReader(whole, 0, whole.Size()), '\n')
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return n
}

func TestYearsAreCountedInAFileAndDoubtedInAStream(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, layout := range []string{time.Stamp, "01-02 15:04:05.000", "I0102 15:04:05", "Jan _2 15:04:05 -0700"} {
		for _, step := range []time.Duration{31 * day, 13 * time.Hour} { // the second meets February 29
			times := every(step, changed.AddDate(-3, 0, -rng.IntN(100)), changed)
			lines, want := write(times, layout, east)
			if got, err := readLog(Options{}, file, lines); err != nil || got.doubt != nil || !slices.Equal(got.times, want) {
				t.Errorf("%q every %v: from %s, %v, and doubt %v; want from %s", layout, step, got.times[0], err, got.doubt, want[0])
			}
			if got, _ := readLog(Options{}, Source{Changed: changed}, lines); got.doubt != severalYears && got.doubt != aheadOfChange {
				t.Errorf("%q every %v in a stream: doubt %v", layout, step, got.doubt)
			}
		}
	}
}

func TestWholeYearsAreNoticed(t *testing.T) {
	for years := 1; years <= 4; years++ {
		lines, want := write(every(day, changed.AddDate(-years, 0, -1), changed), time.Stamp, east)
		if got, _ := readLog(Options{}, file, lines); got.doubt != nil || !slices.Equal(got.times, want) {
			t.Errorf("%d years: from %s, and doubt %v", years, got.times[0], got.doubt)
		}
	}
}

func TestDisorderWhereTheYearsAreCounted(t *testing.T) {
	seam := changed.AddDate(-1, 0, 0).Add(maxZoneSpread + clockSkew)
	times := slices.Concat([]time.Time{seam.Add(-time.Second), seam.Add(time.Second), seam.Add(-time.Second)}, every(day, seam.Add(time.Hour), changed))
	lines, want := write(times, time.Stamp, east)
	if got, _ := readLog(Options{}, file, lines); got.doubt != nil || !slices.Equal(got.times, want) {
		t.Errorf("%q, and doubt %v", got.times[:4], got.doubt)
	}
}

func TestLogsWithoutAStepAreNotReadInOrder(t *testing.T) {
	newYear := time.Date(2026, 1, 1, 0, 0, 0, 0, east)
	months := func(from, to int) []time.Time {
		return every(day, changed.AddDate(0, -from, 0), changed.AddDate(0, -to, 0))
	}
	for name, times := range map[string][]time.Time{
		"eleven months":           months(11, 0),
		"the newest file first":   slices.Concat(months(1, 0), months(2, 1), months(3, 2)),
		"a long pause":            slices.Concat(months(11, 10), months(1, 0)),
		"disorder at New Year":    slices.Concat(months(6, 5), []time.Time{newYear, newYear.Add(-time.Second), newYear}, months(5, 4)),
		"a clock that is not set": slices.Concat(months(1, 0), []time.Time{changed.AddDate(0, -8, 0), changed.Add(-time.Hour)}),
	} {
		lines, want := write(times, time.Stamp, east)
		if got, _ := readLog(Options{}, file, lines); got.doubt != nil || !slices.Equal(got.times, want) {
			t.Errorf("%s: from %s, and doubt %v", name, got.times[0], got.doubt)
		}
		if n := linesInOrder(t, Options{Zone: loadZone(t, "Europe/Berlin"), Exact: true}, lines); n > votesToLearn {
			t.Errorf("%s: %d lines in order", name, n)
		}
	}
}

func TestJumpThatMayBeAYearOrAnOlderFileIsDoubted(t *testing.T) {
	for log, first := range map[string]string{
		"May 31 10:00:00 a|Jul  1 10:00:00 b|Aug  1 10:00:00 c": "2026-05-31",
		"Apr  1 10:00:00 a|Jul  1 10:00:00 b|Aug  1 10:00:00 c": "2025-04-01",
		"May  1 10:00:00 a|Jan  5 10:00:00 b":                   "2026-05-01",
	} {
		if got, _ := readLog(Options{}, file, strings.Split(log, "|")); got.doubt != maybeNextYear || got.line != 2 || !strings.HasPrefix(got.times[0], first) {
			t.Errorf("%q: %q, and doubt %v in line %d", log, got.times, got.doubt, got.line)
		}
	}
}

func TestRepeatedHourIsSettledByOrder(t *testing.T) {
	for name, change := range map[string]time.Time{
		"America/New_York":    time.Date(2025, 11, 2, 6, 0, 0, 0, time.UTC),
		"Europe/Berlin":       time.Date(2025, 10, 26, 1, 0, 0, 0, time.UTC),
		"Australia/Lord_Howe": time.Date(2026, 4, 4, 15, 0, 0, 0, time.UTC), // by half an hour
	} {
		zone := loadZone(t, name)
		before := every(7*time.Minute, change.Add(-day), change)
		times := slices.Concat(before, []time.Time{change, change.Add(-time.Second)}, every(7*time.Minute, change, change.Add(day)))
		for _, layout := range []string{time.DateTime, time.Stamp} {
			lines, want := write(times, layout, zone)
			for _, opts := range []Options{{Zone: zone, Exact: true}, {Zone: zone, Since: change}} {
				for _, source := range []Source{file, {Changed: changed}} {
					if got, _ := readLog(opts, source, lines); got.doubt != nil || !slices.Equal(got.times, want) {
						t.Errorf("%s, %q, file %t: doubt %v, and %q", name, layout, source.File, got.doubt, got.times[len(before)-2:][:6])
					}
				}
				if n := linesInOrder(t, opts, lines); n > len(before)+20 {
					t.Errorf("%s, %q: %d lines in order", name, layout, n)
				}
			}
			if n := linesInOrder(t, Options{Zone: zone, Since: change.Add(-day)}, lines); n > votesToLearn {
				t.Errorf("%s, %q: %d lines in order, though the hour does not matter", name, layout, n)
			}
		}
	}
}

func TestRepeatedHourWithoutAStepIsDoubted(t *testing.T) {
	opts := Options{Zone: loadZone(t, "Europe/Berlin"), Exact: true}
	lines := []string{"2025-10-26 01:17:00 a", "2025-10-26 02:17:00 b", "2025-10-26 03:17:00 c"}
	for _, source := range []Source{file, {Changed: changed}} {
		if got, _ := readLog(opts, source, lines); got.doubt != eitherHour || got.line != 2 {
			t.Errorf("file %t: doubt %v in line %d", source.File, got.doubt, got.line)
		}
	}
	// The second pass had not begun when this file was written.
	got, _ := readLog(opts, Source{Changed: time.Date(2025, 10, 26, 0, 20, 0, 0, time.UTC), File: true}, lines[:2])
	if got.doubt != nil || got.times[1] != "2025-10-26 00:17:00" {
		t.Errorf("%q, and doubt %v", got.times, got.doubt)
	}
}

// FuzzSequence checks that a log whose lines are in order, and at most 64 days apart, is read right or doubted.
func FuzzSequence(f *testing.F) {
	f.Add([]byte("\x01\xff\xff\xff\xff\xff\xff\xff\x03"), true)
	f.Add([]byte("\xff\xff\xff\x4c\x01\x02\x03\xf0\xf0\xf0\xf0"), false)
	zone := loadZone(f, "Europe/Berlin")
	f.Fuzz(func(t *testing.T, gaps []byte, isFile bool) {
		times := []time.Time{changed}
		for _, gap := range gaps[:min(len(gaps), 200)] {
			times = append(times, times[len(times)-1].Add(-time.Duration(gap)*time.Duration(gap)*85*time.Second))
		}
		slices.Reverse(times)
		lines, want := write(times, time.Stamp, zone)
		got, err := readLog(Options{Zone: zone, Exact: true}, Source{Changed: changed, File: isFile}, lines)
		if err != nil || got.doubt == nil && !slices.Equal(got.times, want) {
			t.Errorf("%q, %v, want %q", got.times, err, want)
		}
	})
}
