//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

// jsonLog has a line every few seconds, with names and values in several spellings.
func jsonLog(lines int) string {
	rng := rand.New(rand.NewPCG(2, 2))
	pick := func(from ...string) string { return from[rng.IntN(len(from))] }
	var log strings.Builder
	for i := range lines {
		fmt.Fprintf(&log, `{"time":%q,%s,"http":{"status":%d,"ms":%s},"user":"u%d","msg":"%s"}`+"\n",
			time.Date(2026, 3, 1, 0, 0, 3*i, 0, time.UTC).Format(time.RFC3339),
			pick(`"level":"info"`, `"level":"error"`, `"level" : "\u0065rror"`, `"\u006cevel":"warn"`, `"cause":{"level":"error"}`),
			200+100*rng.IntN(4), pick("9", "10", "1e2", "-3.5", "0.25"), rng.IntN(1+rng.IntN(5000)),
			pick(`a\/b`, `a/b`, `tab\there`, `line\nend\\`, `\"level\":\"error\"`, `café`, `caf\u00e9`))
	}
	return log.String()
}

// sameAsPipeline checks that two shell commands print the same, and something.
func sameAsPipeline(t *testing.T, dir exampleDir, ours, theirs string) {
	t.Helper()
	got, want := dir.run(t, ours), dir.run(t, "export LC_ALL=C; "+theirs)
	if got != want || want.stdout == "" {
		t.Errorf("%s\ngives %.300v\n%s\ngives %.300v", ours, got, theirs, want)
	}
}

func TestQuestionsAgreeWithJqSortUniqAndTail(t *testing.T) {
	t.Parallel()
	needs(t, "jq")
	dir, log := t.TempDir(), jsonLog(20_000)
	writeFile(t, dir+"/log", log)
	writeFile(t, dir+"/gz", gzipped(t, log))
	writeFile(t, dir+"/tar", tarred(t, "log", log))
	const (
		count = ` | sort | uniq -c | sed 's/^ *\([0-9]*\) /\1\t/'`
		rank  = count + " | sort -s -k1,1nr"
	)
	lines := func(test string) string { return `jq -Rr 'select(fromjson | ` + test + `)' log` }
	for _, c := range [][2]string{
		{`--where level=error ''`, lines(`.level == "error"`)},
		{`--where level!=error --where 'http.status>=400' ''`, lines(`.level and .level != "error" and .http.status >= 400`)},
		{`--where 'http.ms<10' --where msg=a/b u7`, lines(`.http.ms < 10 and .msg == "a/b"`) + " | grep u7"},
		{`--where http.ms=100 --where msg=café -c ''`, lines(`.http.ms == 100 and .msg == "café"`) + " | grep -c ."},
		{`--where 'user~^u(1|22)$' ''`, lines(`.user | test("^u(1|22)$")`)},
		{`--fields level,http.status,msg ''`, `jq -r '[.level, .http.status, .msg] | @tsv' log`},
		{`--top -E 'u[0-9]+"'`, `grep -oE 'u[0-9]+"' log` + rank + " | head -n 10"},
		{`--top=700 --fields user,msg --where level=warn ''`, `jq -r 'select(.level == "warn") | [.user, .msg] | @tsv' log` + rank + " | head -n 700"},
		{`--histogram=10m u7`, `grep u7 log | jq -r '.time[:15] + "0:00Z"'` + count + ` | awk '{ print $2 "\t" $1 }'`},
		{`--last 3 -nb u77`, `grep -nb u77 log | tail -n 3`},
		{`--last 9000 -v info`, `grep -v info log | tail -n 9000`},
		{`--last 5 --where user=u0 ''`, lines(`.user == "u0"`) + " | tail -n 5"},
		{`--last 30000 u1`, `grep u1 log`},
	} {
		want := exampleDir(dir).run(t, "export LC_ALL=C; "+c[1])
		for _, input := range []string{"-j3 log", "gz", "-h --archives tar"} {
			if got := exampleDir(dir).run(t, "sgrep "+c[0]+" "+input); got != want || want.stdout == "" {
				t.Errorf("%s in %s:\n got %.300s\nwant %.300s", c[0], input, got.String(), want.String())
			}
		}
	}
}

func TestTopIsExactWhenItSpills(t *testing.T) {
	t.Parallel()
	dir := exampleDir(t.TempDir())
	dir.run(t, `(seq -f %040.0f 200000; seq -f %040.0f 1 7 200000; seq -f %040.0f 1 5005 200000) > values`)
	sameAsPipeline(t, dir, `sgrep --top=100 '.*' values`, `sort values | uniq -c | sort -s -k1,1nr | awk 'NR <= 100 { print $1 "\t" $2 }'`)
	if got := dir.run(t, `TMPDIR=missing sgrep --top '.*' values`); got.status != 2 || !strings.Contains(got.stderr, "temporary file in missing") {
		t.Errorf("without a temporary directory: %v", got)
	}
}

// Each line ends with its time in seconds, for sort. There is more than fits in memory.
func TestMergeIsAStableSortByTime(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 3))
	dir := t.TempDir()
	layouts := []string{time.RFC3339, "[02/Jan/2006:15:04:05 -0700]", `ts="2006-01-02 15:04:05 -07:00"`}
	for file := range 1200 {
		var log strings.Builder
		zone := time.FixedZone("", (file%5-2)*1800)
		for line := range 30 {
			at := time.Date(2026, 3, 1, 0, line, rng.IntN(200), 0, time.UTC).In(zone)
			fmt.Fprintf(&log, "%s %s |%d\n", at.Format(layouts[file%3]), strings.Repeat("x", 200), at.Unix())
			if line%7 == 0 {
				fmt.Fprintf(&log, "\tat frame |%d\n", at.Unix())
			}
		}
		writeFile(t, fmt.Sprintf("%s/%04d", dir, file), log.String())
	}
	sameAsPipeline(t, exampleDir(dir), `ulimit -n 32; sgrep -n --merge '' *`, `grep -n '' * | sort -s -t'|' -k2,2n`)
}

func TestLastOfALogWithRecords(t *testing.T) {
	t.Parallel()
	dir, log := t.TempDir(), logWithTraces(40_000)
	writeFile(t, dir+"/log", log)
	var records []string
	for record := range strings.SplitSeq(log, "2026-") {
		if strings.Contains(record, "frame 77") {
			records = append(records, "2026-"+record)
		}
	}
	for _, n := range []int{1, 300, len(records) + 1} {
		want := strings.Join(records[max(len(records)-n, 0):], "")
		for _, input := range []string{"log", "< log", "-j1 log"} {
			if got := exampleDir(dir).run(t, fmt.Sprintf("sgrep --record --last %d 'frame 77' %s", n, input)); got != (outcome{stdout: want}) {
				t.Errorf("the last %d of %s: %d bytes, want %d; %s", n, input, len(got.stdout), len(want), got.stderr)
			}
		}
	}
}

func TestLastLinesOfAFileThatTurnsBinaryAreThoseBeforeIt(t *testing.T) {
	t.Parallel()
	dir := exampleDir(t.TempDir())
	for _, c := range []struct{ flags, after string }{{"-n", "100000"}, {"-In", "100000"}, {"", "100"}, {"-I", "100"}} {
		script := `(seq -f a%g 100000; printf '\0\n'; seq -f b%g ` + c.after + `) > f; sgrep ` + c.flags
		want := dir.run(t, script+" 9 f | tail -n 30000")
		if got := dir.run(t, script+" --last 30000 9 f"); got != want || len(got.stdout) == 0 {
			t.Errorf("%q: %d bytes and %q, want %d and %q", c.flags, len(got.stdout), got.stderr, len(want.stdout), want.stderr)
		}
	}
}

// A flag that a question does not refuse must have the effect that it has without the question.
func TestLastAndMergeKeepTheLayout(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir+"/log", logWithTraces(300))
	for _, flags := range [][]string{{"-HnbT"}, {"--color=always", "-HZ"}, {"-o", "--column"}, {"-E", "--replace=<$0>"}, {"-M20"}, {"--vimgrep"}, {"-c"}, {"-l"}, {"-q"}} {
		args := slices.Concat(flags, []string{"7", dir + "/log"})
		want := outcomeOf(command(t, "sgrep", args...))
		expect(t, want, append(args, "--last=9999")...)
		expect(t, want, append(args, "--merge")...)
	}
}
