//go:build unix

package main

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersByGroupAgreeWithJq(t *testing.T) {
	t.Parallel()
	needs(t, "jq")
	dir := t.TempDir()
	writeFile(t, dir+"/log", jsonLog(1500))
	rows := func(by, row, order string) string {
		return fmt.Sprintf(`jq -rs 'def nearest(p): sort | .[(length * p / 100 | ceil) - 1]; group_by(%s) | map(%s) | sort_by(%s)[] | @tsv' log`, by, row, order)
	}
	for _, c := range [][2]string{
		{`--group-by level,msg`, rows(`[.level, .msg]`, `[.[0].level, .[0].msg, length]`, `-.[2], (.[:2] | @tsv)`)},
		{
			`--group-by user --calc 'sum(http.ms),avg(http.ms),min(http.ms),p50(http.ms),p99.9(http.ms)' --top=40`,
			rows(`.user`, `[.[0].user] + (map(.http.ms) | [add, add / length, min, nearest(50), nearest(99.9)])`, `-.[1], .[0]`) + " | head -n 40",
		},
		{
			`--histogram=1h --group-by level --calc 'share(http.status>=500),count(msg~^(a|c){1,2}),distinct(user),max(@time)'`,
			rows(`[.time[:13], .level]`, `[.[0].time[:13] + ":00:00Z", .[0].level, (map(select(.http.status >= 500)) | length) / length,
				(map(select(.msg | test("^[ac]"))) | length), (map(.user) | unique | length), (map(.time) | max)]`, `.[0], -.[2], .[1]`),
		},
	} {
		sameAsPipeline(t, exampleDir(dir), "TZ=UTC sgrep "+c[0]+" '' log", c[1])
	}
	sameAsPipeline(t, exampleDir(dir), `sgrep --json --fields level,http,msg '' log | jq -c .`, `jq -c '{level, http, msg}' log`)
}

// The groups, and the distinct values of the last, are more than fit in memory.
func TestNumbersByGroupAreExactWhenTheySpill(t *testing.T) {
	t.Parallel()
	const groups = 20_000
	var log, want strings.Builder
	for round := range 3 {
		for i := range groups {
			fmt.Fprintf(&log, "k=%060d v=%d.%d\nk=all v=%060d\n", i, i%9, 1+round, round%2*groups+i)
		}
	}
	fmt.Fprintf(&want, "all\t%d\t%d\t%d\t%d\n", 3*groups, 2*groups, groups*(groups-1)/2+groups*(2*groups-1), groups*3/4)
	for i := range groups {
		fmt.Fprintf(&want, "%060d\t3\t3\t%d.6\t%d.2\n", i, 3*(i%9), i%9)
	}
	dir := t.TempDir()
	writeFile(t, dir+"/log", log.String())
	const search = `sgrep -j3 --group-by k --calc 'count,distinct(v),sum(v),p50(v)' '' log`
	if got := exampleDir(dir).run(t, search); got.stdout != want.String() {
		t.Errorf("got %.300v\nwant %.300s", got, want.String())
	}
	if got := exampleDir(dir).run(t, "TMPDIR=missing "+search); got.status != 2 || !strings.Contains(got.stderr, "temporary file in missing") {
		t.Errorf("without a temporary directory: %.300v", got)
	}
}

func TestTheFirstValueThatIsNoNumberIsNamedOnAnyThread(t *testing.T) {
	t.Parallel()
	lines := strings.Split(strings.Repeat("v=1 "+strings.Repeat("x", 200)+"\n", 20_000), "\n")
	for i := 15_000; i < 20_000; i += 100 {
		lines[i] = "v=bad" + strconv.Itoa(i)
	}
	dir := t.TempDir()
	writeFile(t, dir+"/log", strings.Join(lines, "\n"))
	for _, search := range []string{"sgrep -j1 '' log", "sgrep -j3 '' log", "cat log | sgrep -j3 --label=log ''"} {
		got := exampleDir(dir).run(t, search+" --calc 'sum(v),max(v)'")
		if got.stdout != "19950\t1\n" || got.status != 0 || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, `log:15001: warning: the field "v" has "bad15000"`) {
			t.Errorf("%s: %v", search, got)
		}
	}
}

// Each record has its fields in three lines, and some are cut between two chunks.
func TestARecordHasTheFieldsOfAllItsLines(t *testing.T) {
	t.Parallel()
	const record = "2026-03-01 14:00:00 failed job=a\n  cause=disk job=b %s\n  ms=%d\n"
	var log strings.Builder
	for i := range 6000 {
		fmt.Fprintf(&log, record, strings.Repeat("x", i%1000), i%2*2)
	}
	dir := t.TempDir()
	writeFile(t, dir+"/log", log.String()+"2026-03-01 14:00:01 failed job=a\n")
	for _, threads := range []string{"-j1", "-j3"} {
		got := exampleDir(dir).run(t, "sgrep --record --group-by job,cause --calc 'count,sum(ms)' failed log "+threads)
		if want := "a\tdisk\t6000\t6000\na\t\t1\t\n"; got.stdout != want {
			t.Errorf("%s: got %v, want %q", threads, got, want)
		}
	}
}
