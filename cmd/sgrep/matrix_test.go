//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"net"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// A logUnit is a line or a record of the test's log.
type logUnit struct {
	first    int // the number of its first line
	lines    []string
	time     time.Time
	selected bool
}

func (u *logUnit) has(pattern *regexp.Regexp) bool {
	return slices.ContainsFunc(u.lines, pattern.MatchString)
}

// A naiveFilter is some flags that select, and what they mean.
type naiveFilter struct {
	flags   []string
	records func(line string) bool // whether a line starts a unit; nil if each does
	invert  bool
	limit   int
	passes  func(*logUnit) bool
}

const matrixPattern = "(7)[0-3]+"

var matrixRegexp = regexp.MustCompile(matrixPattern)

// units selects in the plainest way, with all of the log at hand.
func (f *naiveFilter) units(log string) (units []logUnit) {
	var now time.Time
	for i, line := range strings.Split(strings.TrimSuffix(log, "\n"), "\n") {
		if t, err := time.Parse(time.RFC3339, line[:min(len(line), len("2026-03-01T00:00:00Z"))]); err == nil {
			now = t
		}
		if i == 0 || f.records == nil || f.records(line) {
			units = append(units, logUnit{first: i + 1, time: now})
		}
		last := &units[len(units)-1]
		last.lines = append(last.lines, line)
	}
	count := 0
	for i := range units {
		u := &units[i]
		u.selected = u.has(matrixRegexp) != f.invert && (f.passes == nil || f.passes(u)) && (f.limit == 0 || count < f.limit)
		if u.selected {
			count++
		}
	}
	return units
}

func naiveFilters() []naiveFilter {
	since := time.Date(2026, 3, 1, 2, 0, 0, 0, time.UTC)
	inWindow := func(u *logUnit) bool { return !u.time.Before(since) && u.time.Before(since.Add(5*time.Hour)) }
	window := []string{"--since=2026-03-01T02:00Z", "--until=2026-03-01T07:00Z"}
	stamped := func(line string) bool { return strings.HasPrefix(line, "2026") }
	five, nine, frame := regexp.MustCompile("5"), regexp.MustCompile("9"), regexp.MustCompile("frame [12]")
	both := func(u *logUnit) bool { return u.has(five) && !u.has(nine) }
	return []naiveFilter{
		{},
		{flags: []string{"-v"}, invert: true},
		{flags: []string{"-m9000"}, limit: 9000},
		{flags: []string{"--and=5", "--not=9"}, passes: both},
		{flags: window, passes: inWindow},
		{flags: []string{"--record"}, records: stamped},
		{flags: []string{"--record", "-v", "--and=5", "--not=9"}, records: stamped, invert: true, passes: both},
		{flags: append([]string{"--record=frame [12]", "-m900"}, window...), records: frame.MatchString, limit: 900, passes: inWindow},
	}
}

// A naiveMode is some flags that print, and what they print.
type naiveMode struct {
	flags []string
	print func(units []logUnit, invert bool) string
}

// eachLine makes a mode that prints something of each line of the selected units.
func eachLine(format func(number int, line string, spans [][]int) string) func([]logUnit, bool) string {
	return func(units []logUnit, invert bool) string {
		var out strings.Builder
		for _, u := range units {
			for i, line := range u.lines {
				switch {
				case u.selected && invert:
					out.WriteString(format(u.first+i, line, nil))
				case u.selected:
					out.WriteString(format(u.first+i, line, matrixRegexp.FindAllStringIndex(line, -1)))
				}
			}
		}
		return out.String()
	}
}

// withContext makes a mode that numbers lines, and shows so many units around each selected one.
func withContext(around int, separator string) func([]logUnit, bool) string {
	return func(units []logUnit, _ bool) string {
		var out strings.Builder
		last := -1
		for i, u := range units {
			near := around < 0 || slices.ContainsFunc(units[max(i-around, 0):min(i+around+1, len(units))], func(u logUnit) bool { return u.selected })
			if !near {
				continue
			}
			if last >= 0 && last < i-1 {
				out.WriteString(separator)
			}
			last = i
			for n, line := range u.lines {
				fmt.Fprintf(&out, "%d%s%s\n", u.first+n, map[bool]string{true: ":", false: "-"}[u.selected], line)
			}
		}
		return out.String()
	}
}

// counting makes a mode that adds up a number for each selected unit.
func counting(worth func(logUnit) int) func([]logUnit, bool) string {
	return func(units []logUnit, _ bool) string {
		sum := 0
		for _, u := range units {
			if u.selected {
				sum += worth(u)
			}
		}
		return fmt.Sprintln(sum)
	}
}

func naiveModes() []naiveMode {
	return []naiveMode{
		{[]string{"-n", "-C2"}, withContext(2, "--\n")},
		{[]string{"-n", "--passthru"}, withContext(-1, "")},
		{[]string{"-c"}, counting(func(logUnit) int { return 1 })},
		{[]string{"--count-matches"}, counting(func(u logUnit) int { return max(len(matrixRegexp.FindAllString(strings.Join(u.lines, "\n"), -1)), 1) })},
		{[]string{"-q"}, func([]logUnit, bool) string { return "" }},
		{[]string{"-on"}, eachLine(func(number int, line string, spans [][]int) (out string) {
			for _, span := range spans {
				out += fmt.Sprintf("%d:%s\n", number, line[span[0]:span[1]])
			}
			return out
		})},
		{[]string{"--replace=<$1>", "--stats"}, eachLine(func(_ int, line string, _ [][]int) string { return matrixRegexp.ReplaceAllString(line, "<$1>") + "\n" })},
		{[]string{"--json"}, eachLine(func(number int, _ string, spans [][]int) string { return fmt.Sprintln(number, spans) })},
	}
}

// spansOfJSON returns the number and the spans of each selected line in ripgrep's messages.
func spansOfJSON(t *testing.T, output string) string {
	t.Helper()
	var out strings.Builder
	for line := range strings.Lines(output) {
		var message struct {
			Type string
			Data struct {
				Number     int `json:"line_number"`
				Submatches []struct{ Start, End int }
			}
		}
		if err := json.Unmarshal([]byte(line), &message); err != nil {
			t.Fatal(err)
		}
		var spans [][]int
		for _, match := range message.Data.Submatches {
			spans = append(spans, []int{match.Start, match.End})
		}
		if message.Type == "match" {
			fmt.Fprintln(&out, message.Data.Number, spans)
		}
	}
	return out.String()
}

// Each way to print meets each way to select, on a file that is searched in chunks. Each of
// both also meets each other kind of input, as there are as many of those as of either.
func TestEachPairOfOutputFilterAndInputAgainstANaiveSearch(t *testing.T) {
	t.Parallel()
	log := logWithTraces(45_000)
	if len(log) < 5<<19 {
		t.Fatalf("%d bytes are too few for chunks", len(log))
	}
	wide := "\xff\xfe" + strings.Join(strings.Split(log, ""), "\x00") + "\x00"
	dir := t.TempDir() + "/"
	for name, content := range map[string]string{"plain": log, "gz": gzipped(t, log), "wide": wide, "zip": pack(t, "zip", "log", log)} {
		writeFile(t, dir+name, content)
	}
	type source struct {
		args  []string
		stdin string
	}
	sources := []source{
		{args: []string{"-j1", dir + "plain"}},
		{stdin: log},
		{args: []string{dir + "gz"}},
		{args: []string{dir + "wide"}},
		{args: []string{"--archives", dir + "zip"}},
		{args: []string{"--archives"}, stdin: pack(t, "tar", "log", log)},
		{args: []string{serveSocket(t, "tcp", "127.0.0.1:0", func(conn net.Conn) { fmt.Fprint(conn, log) })}},
		{args: []string{serveInFits(t, log, 1_000_001)}},
	}
	for i, filter := range naiveFilters() {
		units := filter.units(log)
		for j, mode := range naiveModes() {
			if testing.Short() && i != j {
				continue
			}
			want := mode.print(units, filter.invert)
			for _, in := range []source{{args: []string{"-j3", dir + "plain"}}, sources[(i+j)%len(sources)]} {
				cmd := command(t, "sgrep", slices.Concat([]string{"-hE", matrixPattern}, filter.flags, mode.flags, in.args)...)
				cmd.Stdin = strings.NewReader(in.stdin)
				got := outcomeOf(cmd)
				if mode.flags[0] == "--json" {
					got.stdout = spansOfJSON(t, got.stdout)
				}
				if got.stdout != want || got.status != 0 {
					t.Errorf("%q: status %d and %d bytes, want %d; %s", cmd.Args[1:], got.status, len(got.stdout), len(want), got.stderr)
				}
			}
		}
	}
}
