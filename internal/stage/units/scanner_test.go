package units

import (
	"cmp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/internal/stage/selector"
	"github.com/sgrep/sgrep/search"
)

func compile(t *testing.T, pattern string) *search.Pattern {
	t.Helper()
	compiled, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Extended})
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func TestScannerCoversOnlyWhatItsOwnBytesDecide(t *testing.T) {
	const (
		early = "2026-03-01T11:00:00Z "
		late  = "2026-03-01T13:00:00Z "
	)
	noon := time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	hard := strings.Repeat("ab", 100_000) + " hit\n"
	for name, c := range map[string]struct {
		spec                Spec
		further             []filters.Filter
		limit               int
		before, whole, rest string // the text, as the scanner should part it
		want                []string
	}{
		"lines":   {whole: "hit\nno\na hit\n", rest: "hit", want: []string{"hit\n", "a hit\n"}},
		"limit":   {limit: 1, whole: "no\nhit\n", rest: "hit\n", want: []string{"hit\n"}},
		"invert":  {spec: Spec{Invert: true}, whole: "a\nhit\nb\n", want: []string{"a\n", "b\n"}},
		"filters": {further: []filters.Filter{filters.And(compile(t, "a")), filters.Not(compile(t, "b"))}, whole: "hit\nhit a\nhit ab\n", want: []string{"hit a\n"}},
		"records": {spec: Spec{Records: true, RecordStart: compile(t, "^>")}, before: "hit\n", whole: ">a\nhit\nb\n>c\n", rest: ">hit\nd\n", want: []string{">a\nhit\nb\n"}},
		"window":  {further: []filters.Filter{filters.Window{Since: noon}}, before: "hit\n", whole: early + "hit\n" + late + "\nhit\n", want: []string{"hit\n"}},
		"gave up": {further: []filters.Filter{filters.Not(compile(t, `^(a|b)*\1c?x?`))}, whole: "hit\n", rest: hard + "hit\n", want: []string{"hit\n"}},
	} {
		spec := c.spec
		spec.Terminator = '\n'
		spec.Plan = &logs.Plan{Terminator: '\n', Stamps: stamp.Options{Zone: time.UTC, Since: noon}}
		spec.Pattern = compile(t, "hit")
		spec.Filters, _ = filters.NewList(spec.Pattern, spec.Invert, c.further, spec.Plan)
		w := NewWorker(&spec)
		w.SetMaxHits(2)
		w.Log.Reset(logs.Source{})
		for w.Log.InOrder() {
			_, _ = w.Log.Read([]byte(early), 0, 0)
		}
		text := c.before + c.whole + c.rest
		var found Findings
		newScanner(w).scan(&blocks.Piece{Data: []byte(text)}, 0, strings.Count(text, "\n"), selector.Wants{Most: cmp.Or(c.limit, 100)}, new(logs.Warned), &found)

		var got []string
		for _, u := range found.units {
			got = append(got, text[u.start:u.end])
		}
		if text[:found.from] != c.before || text[found.from:found.to] != c.whole || found.lines != strings.Count(c.whole, "\n") || !slices.Equal(got, c.want) {
			t.Errorf("%s: covers %d lines from %d to %d, and selects %.80q", name, found.lines, found.from, found.to, got)
		}
	}
}
