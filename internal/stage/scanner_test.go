package stage

import (
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/logs/stamp"
)

func TestScannerCoversOnlyWhatItsOwnBytesDecide(t *testing.T) {
	const (
		early = "2026-03-01T11:00:00Z "
		late  = "2026-03-01T13:00:00Z "
	)
	records := &Query{Records: true, RecordStart: compile(t, "^>")[0]}
	hard := strings.Repeat("ab", 100_000) + " hit\n"
	for name, c := range map[string]struct {
		opts                Options
		limit               int
		before, whole, rest string // the text, as the scanner should part it
		want                []string
	}{
		"lines":   {whole: "hit\nno\na hit\n", rest: "hit", want: []string{"hit\n", "a hit\n"}},
		"limit":   {limit: 1, whole: "no\nhit\n", rest: "hit\n", want: []string{"hit\n"}},
		"invert":  {opts: Options{Invert: true}, whole: "a\nhit\nb\n", want: []string{"a\n", "b\n"}},
		"filters": {opts: Options{Query: &Query{And: compile(t, "a"), Not: compile(t, "b")}}, whole: "hit\nhit a\nhit ab\n", want: []string{"hit a\n"}},
		"records": {opts: Options{Query: records}, before: "hit\n", whole: ">a\nhit\nb\n>c\n", rest: ">hit\nd\n", want: []string{">a\nhit\nb\n"}},
		"window":  {opts: Options{Query: &Query{Since: noon}}, before: "hit\n", whole: early + "hit\n" + late + "\nhit\n", want: []string{"hit\n"}},
		"gave up": {opts: Options{Query: &Query{Not: compile(t, `^(a|b)*\1c?x?`)}}, whole: "hit\n", rest: hard + "hit\n", want: []string{"hit\n"}},
	} {
		r := newRun(newSearcher(t, "hit", c.opts))
		r.begin(Sink{})
		r.forgetTimestamps(stamp.Source{})
		for r.matchers.learning() {
			_, _ = r.matchers.timestamps.Read([]byte(early))
		}
		r.scanner.hits.ends = make([]int, 2)
		if c.limit == 0 {
			c.limit = 100
		}

		text := c.before + c.whole + c.rest
		var found findings
		r.scanner.scan([]byte(text), 0, strings.Count(text, "\n"), request{limit: c.limit}, &found)
		var got []string
		for _, u := range found.units {
			got = append(got, text[u.start:u.end])
		}
		if text[:found.from] != c.before || text[found.from:found.to] != c.whole || found.lines != strings.Count(c.whole, "\n") || !slices.Equal(got, c.want) {
			t.Errorf("%s: covers %d lines from %d to %d, and selects %.80q", name, found.lines, found.from, found.to, got)
		}
	}
}

func TestVerdictOfSeveralTestsIsDoubtfulOnlyIfTheDoubtDecides(t *testing.T) {
	yes, no, unknown := outcome{matched: true}, outcome{}, outcome{gaveUp: errFlaw}
	for _, c := range []struct {
		and, not outcome
		ended    bool
		want     verdict
	}{
		{yes, no, true, accepted}, {yes, no, false, pending}, {yes, yes, false, rejected},
		{unknown, no, true, doubtful}, {unknown, yes, true, rejected}, {no, unknown, true, rejected}, {yes, unknown, true, doubtful},
	} {
		if got := min(c.and.verdict(false, c.ended), c.not.verdict(true, c.ended)); got != c.want {
			t.Errorf("%+v: %v", c, got)
		}
	}
}
